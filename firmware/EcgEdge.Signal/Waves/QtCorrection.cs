namespace EcgEdge.Signal.Waves;

/// <summary>QT and QTP, and what they would be at 60 beats a minute.</summary>
internal static class QtCorrection
{
    /// <summary>The formulas mean nothing after a longer pause.</summary>
    private const int LongestRrMs = 3000;

    /// <summary>QT / √RR, with RR in seconds.</summary>
    public static int Bazett(int qtMs, int rrMs) => Divide(qtMs, RootOf(rrMs));

    public static void Apply(Beat beat)
    {
        if (beat.TEndMs == Measurement.None)
        {
            return;
        }

        beat.QtMs = beat.TEndMs - beat.QrsOnsetMs;
        beat.QtpMs = beat.TPeakMs - beat.QrsOnsetMs;
        if (beat.RrMs != Measurement.None && beat.RrMs <= LongestRrMs)
        {
            int root = RootOf(beat.RrMs);
            beat.QtcMs = Divide(beat.QtMs, root);
            beat.QtpcMs = Divide(beat.QtpMs, root);
            beat.QtcfMs = Divide(beat.QtMs, Fixed.Cbrt(beat.RrMs * 1_000_000_000L, root));
        }
    }

    /// <summary>Roots are held in ten-thousandths.</summary>
    private static int RootOf(int rrMs) => Fixed.Sqrt(rrMs * 100_000L);

    private static int Divide(int ms, int root) => (ms * 10_000 + root / 2) / root;
}
