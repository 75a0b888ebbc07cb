using System.Globalization;

namespace EcgEdge.Records;

/// <summary>The sizes beyond which a file is refused. docs/files.md states them.</summary>
internal static class Limits
{
    public const int LowestRateHz = 100;
    public const int HighestRateHz = 8000;
    public const int Signals = 1024;
    public const int LineCharacters = 65_536;

    /// <summary>The samples of all signals in one WFDB frame.</summary>
    public const int FrameSamples = 65_536;
    public const int Segments = 100_000;
    public const int EdfRecordBytes = 16 << 20;
    public const int AnnotationFileBytes = 256 << 20;
    public const int Days = 100;
    public const double Seconds = Days * 86_400.0;

    /// <summary>Refuses a rate or a length that is out of range.</summary>
    public static void Check(string path, string lead, double rateHz, double samples)
    {
        // A clock that is meant for 100 Hz may run a little slow.
        const double ClockTolerance = 0.01;
        if (!(rateHz >= LowestRateHz * (1 - ClockTolerance) && rateHz <= HighestRateHz * (1 + ClockTolerance)))
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{path}: {lead} has {rateHz:G6} samples a second, and {LowestRateHz} to {HighestRateHz} are supported. If that is not its rate, pass --rate."));
        }

        if (samples < 1)
        {
            throw new InputException($"{path}: holds no samples.");
        }

        if (samples / rateHz > Seconds)
        {
            throw new InputException($"{path}: lasts more than the limit of {Days} days.");
        }
    }
}
