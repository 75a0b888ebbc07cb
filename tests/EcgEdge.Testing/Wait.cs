using System.Diagnostics;

namespace EcgEdge.Testing;

/// <summary>Waits for a condition. The deadline is there to end a failing test, and is no measure of speed.</summary>
public static class Wait
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromSeconds(120);

    public static Task UntilAsync(Func<bool> condition, string what) => UntilAsync(() => Task.FromResult(condition()), what);

    public static async Task UntilAsync(Func<Task<bool>> condition, string what)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(20))
        {
            if (waited.Elapsed > Deadline)
            {
                throw new TimeoutException($"Waited in vain for {what}.");
            }
        }
    }
}
