using System.Buffers.Binary;

namespace EcgEdge.Records;

/// <summary>How the writers store a sample: one microvolt to the count, which spans the front end's ±32.5 mV.</summary>
internal static class SixteenBitSamples
{
    public const short Missing = short.MinValue;

    /// <summary>Packs samples low byte first, and gives the sum of the counts.</summary>
    /// <exception cref="InputException">A sample is out of range, and clipping it would lose it in silence.</exception>
    public static int Pack(ReadOnlySpan<float> microvolts, Span<byte> bytes, string path)
    {
        int sum = 0;
        for (int index = 0; index < microvolts.Length; index++)
        {
            float rounded = MathF.Round(microvolts[index]);
            if (Math.Abs(rounded) > short.MaxValue)
            {
                throw new InputException($"{path}: the signal goes beyond the 32.767 mV that this format is written with. Write it as .csv.");
            }

            short count = float.IsNaN(rounded) ? Missing : (short)rounded;
            BinaryPrimitives.WriteInt16LittleEndian(bytes[(2 * index)..], count);
            sum += count;
        }

        return sum;
    }
}
