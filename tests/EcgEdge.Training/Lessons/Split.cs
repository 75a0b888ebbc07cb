using System.Globalization;

namespace EcgEdge.Training.Lessons;

/// <summary>Which records are kept out of every fit.</summary>
internal static class Split
{
    /// <summary>The test half (DS2) of the split of MIT-BIH by person that most published classifiers use.</summary>
    private static readonly int[] HeldOutOfMitBih =
        [100, 103, 105, 111, 113, 117, 121, 123, 200, 202, 210, 212, 213, 214, 219, 221, 222, 228, 231, 232, 233, 234];

    /// <summary>An excerpt of MIT-BIH goes with its source. Of the other records, those whose number divides by three are held out.</summary>
    public static bool IsHeldOut(string path) => IsFromMitBih(path) ? HeldOutOfMitBih.Contains(NumberOf(path)) : NumberOf(path) % 3 == 0;

    public static bool IsFromMitBih(string path) =>
        Path.GetFileName(Path.GetDirectoryName(path)) is "mitdb" or "qtdb"
        && !Path.GetFileName(path).StartsWith("sele", StringComparison.Ordinal) && NumberOf(path) is >= 100 and <= 234;

    private static int NumberOf(string path) => int.Parse("0" + string.Concat(Path.GetFileName(path).Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
}
