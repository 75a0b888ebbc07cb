namespace EcgEdge.Testing;

/// <summary>Counts the bytes that a piece of work allocates.</summary>
public static class Allocation
{
    /// <summary>The least of three runs.</summary>
    /// <remarks>
    /// The thread's count now and then takes in bytes that are not the work's, while other tests run beside it.
    /// What the work itself allocates is in every run.
    /// </remarks>
    /// <param name="prepare">Makes what the work needs, uncounted, and gives the work.</param>
    public static long Bytes(Func<Action> prepare) => Enumerable.Range(0, 3).Min(_ =>
    {
        Action work = prepare();
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
