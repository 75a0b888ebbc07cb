namespace EcgEdge.Gateway;

internal static class Clock
{
    /// <summary>Epoch milliseconds.</summary>
    public static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
}
