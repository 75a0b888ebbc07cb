namespace NFUnitTest.Checks;

/// <summary>A heart at 75 a minute, drawn in integers so that every runtime draws the same one.</summary>
internal sealed class TestSignal
{
    public const int RrMs = 800;
    public const int FirstRMs = 400;

    private int _timeMs;
    private int _seed = 1;

    public int Next()
    {
        int fromR = (_timeMs % RrMs) - FirstRMs;
        _timeMs += 4;
        _seed = ((_seed * 1103) + 12_345) & 0xFFFFF;
        int noise = (_seed >> 16) - 8;
        return Hump(fromR + 160, 48, 130) - Spike(fromR + 32, 12, 110) + Spike(fromR, 24, 1200) - Spike(fromR - 32, 16, 260) + Hump(fromR - 250, 96, 320) + noise;
    }

    private static int Spike(int ms, int halfWidthMs, int microvolts)
    {
        int inside = halfWidthMs - (ms < 0 ? -ms : ms);
        return inside <= 0 ? 0 : microvolts * inside / halfWidthMs;
    }

    private static int Hump(int ms, int halfWidthMs, int microvolts)
    {
        int inside = 1024 - (1024 * ms * ms / (halfWidthMs * halfWidthMs));
        return inside <= 0 ? 0 : microvolts * inside * inside >> 20;
    }
}
