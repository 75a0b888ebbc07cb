namespace EcgEdge.Signal.Filtering;

/// <summary>Tells whether a tenth of a second of signal holds a steady 50 or 60 Hz tone.</summary>
/// <remarks>
/// 25 samples are five cycles of the one and six of the other. Their second difference hides the ECG's slow waves;
/// Goertzel's recurrence then gives each tone's share of what is left.
/// </remarks>
internal sealed class MainsMeter
{
    public const int Samples = 25;

    /// <summary>2 · cos(2π · f / 250), times 256.</summary>
    public const int TwoCos50 = 158;
    public const int TwoCos60 = 32;

    /// <summary>The energy of the second difference of a tone of 35 µV at 50 Hz or 25 µV at 60 Hz, which the measurements are fitted to bear.</summary>
    private const int LeastEnergy = 28_000;

    /// <summary>The last <see cref="Samples"/> + 2 samples before the notch, oldest first.</summary>
    public readonly short[] Input = new short[Samples + 2];

    /// <returns>50 or 60 for a tone with more than half of the energy, otherwise 0.</returns>
    public int Measure()
    {
        short[] input = Input;
        int a1 = 0, a2 = 0, b1 = 0, b2 = 0;
        int before = input[1];
        int step = before - input[0];
        long energy = 0;
        for (int i = 2; i < Samples + 2; i++)
        {
            // Inputs stay under 2^17 and the recurrences under 2^22, so the products fit.
            int nextStep = input[i] - before;
            int bend = nextStep - step;
            before += nextStep;
            step = nextStep;
            energy += (long)bend * bend;
            int a = bend + (TwoCos50 * a1 >> 8) - a2;
            int b = bend + (TwoCos60 * b1 >> 8) - b2;
            a2 = a1;
            a1 = a;
            b2 = b1;
            b1 = b;
        }

        // A pure tone's power is Samples / 2 times the energy.
        long half = energy * Samples / 4;
        return energy < LeastEnergy ? 0 : Power(a1, a2, TwoCos50) > half ? 50 : Power(b1, b2, TwoCos60) > half ? 60 : 0;
    }

    private static long Power(long last, long before, int twoCos) =>
        last * last + before * before - (twoCos * last * before >> 8);
}
