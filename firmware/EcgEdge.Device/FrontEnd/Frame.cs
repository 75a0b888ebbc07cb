using System;
using EcgEdge.Signal;

namespace EcgEdge.Device.FrontEnd;

/// <summary>The samples of one FIFO read, both as the converter's counts and in microvolts.</summary>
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
    public readonly int[] Microvolts = new int[Samples];

    /// <summary>How many samples there are: all, but for the end of a run.</summary>
    public int Length;

    /// <summary>Fills <see cref="Microvolts"/> from <see cref="Counts"/> that may hold missing samples.</summary>
    public void Convert(int length)
    {
        byte[] counts = Counts;
        int[] microvolts = Microvolts;
        for (int i = 0; i < length; i++)
        {
            int count = BitConverter.ToInt16(counts, 2 * i);
            microvolts[i] = count == MissingCount ? EcgAnalyzer.MissingSample : count * Scale >> ScaleShift;
        }

        Length = length;
    }
}
