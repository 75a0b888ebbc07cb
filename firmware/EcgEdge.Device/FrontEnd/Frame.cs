using System;
using EcgEdge.Signal;

namespace EcgEdge.Device.FrontEnd;

/// <summary>The samples of one FIFO read as the converter's counts, and their conversion to microvolts.</summary>
/// <remarks>
/// A count is the top 16 of the chip's 18 bits. The other two are below its noise (it resolves 15.5 bits), and whole bytes
/// cost an interpreter far less.
/// </remarks>
internal sealed class Frame
{
    public const int Samples = 16;
    public const int Ms = Samples * EcgAnalyzer.SampleMs;
    public const int MissingCount = short.MinValue;

    /// <summary>A count is 1 V / (2^15 × gain 20) = 3125 / 2^11 µV. The product stays under 2^27.</summary>
    public const int Scale = 3125;
    public const int ScaleShift = 11;

    /// <summary>Little-endian 16-bit counts, as <c>wave</c> and <c>inject</c> carry them.</summary>
    public readonly byte[] Counts = new byte[2 * Samples];

    /// <summary>What <see cref="Convert"/> fills.</summary>
    public readonly int[] Microvolts = new int[Samples];

    /// <summary>What <see cref="TryConvertInRange"/> fills.</summary>
    public readonly short[] MicrovoltsInRange = new short[Samples];

    /// <summary>How many samples there are: all, but for the end of a run.</summary>
    public int Length;

    public int MicrovoltsAt(int index)
    {
        int count = BitConverter.ToInt16(Counts, 2 * index);
        return count == MissingCount ? EcgAnalyzer.MissingSample : count * Scale >> ScaleShift;
    }

    /// <summary>Converts any frame.</summary>
    public void Convert()
    {
        for (int i = 0; i < Length; i++)
        {
            Microvolts[i] = MicrovoltsAt(i);
        }
    }

    /// <summary>Converts a whole frame with no sample missing or beyond ±25 mV, as nearly every frame is, at a third of the cost.</summary>
    public bool TryConvertInRange()
    {
        // Four counts at a time are raised by 2^14, which leaves the sign bit clear in those that are within that of 0.
        const long Raise = 0x4000_4000_4000_4000, Signs = Raise << 1;
        byte[] c = Counts;
        long raised = unchecked((BitConverter.ToInt64(c, 0) + Raise) | (BitConverter.ToInt64(c, 8) + Raise)
            | (BitConverter.ToInt64(c, 16) + Raise) | (BitConverter.ToInt64(c, 24) + Raise));
        if ((raised & Signs) != 0 || Length != Samples)
        {
            return false;
        }

        short[] uv = MicrovoltsInRange;
        uv[0] = (short)(BitConverter.ToInt16(c, 0) * Scale >> ScaleShift);
        uv[1] = (short)(BitConverter.ToInt16(c, 2) * Scale >> ScaleShift);
        uv[2] = (short)(BitConverter.ToInt16(c, 4) * Scale >> ScaleShift);
        uv[3] = (short)(BitConverter.ToInt16(c, 6) * Scale >> ScaleShift);
        uv[4] = (short)(BitConverter.ToInt16(c, 8) * Scale >> ScaleShift);
        uv[5] = (short)(BitConverter.ToInt16(c, 10) * Scale >> ScaleShift);
        uv[6] = (short)(BitConverter.ToInt16(c, 12) * Scale >> ScaleShift);
        uv[7] = (short)(BitConverter.ToInt16(c, 14) * Scale >> ScaleShift);
        uv[8] = (short)(BitConverter.ToInt16(c, 16) * Scale >> ScaleShift);
        uv[9] = (short)(BitConverter.ToInt16(c, 18) * Scale >> ScaleShift);
        uv[10] = (short)(BitConverter.ToInt16(c, 20) * Scale >> ScaleShift);
        uv[11] = (short)(BitConverter.ToInt16(c, 22) * Scale >> ScaleShift);
        uv[12] = (short)(BitConverter.ToInt16(c, 24) * Scale >> ScaleShift);
        uv[13] = (short)(BitConverter.ToInt16(c, 26) * Scale >> ScaleShift);
        uv[14] = (short)(BitConverter.ToInt16(c, 28) * Scale >> ScaleShift);
        uv[15] = (short)(BitConverter.ToInt16(c, 30) * Scale >> ScaleShift);
        return true;
    }
}
