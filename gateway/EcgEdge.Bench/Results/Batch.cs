namespace EcgEdge.Bench.Results;

/// <summary>Does the same work on many files on all cores. One that fails does not stop the others.</summary>
internal static class Batch
{
    /// <summary>Gives the outcomes in the order of the paths, each as soon as it and those before it are done.</summary>
    public static IEnumerable<Outcome<T>> Run<T>(IReadOnlyList<string> paths, Func<string, T> work, CancellationToken cancellation = default)
        where T : class?
    {
        TaskCompletionSource<Outcome<T>>[] outcomes = [.. paths.Select(_ => new TaskCompletionSource<Outcome<T>>())];
        int taken = -1;
        void Work()
        {
            for (int index; (index = Interlocked.Increment(ref taken)) < paths.Count;)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    outcomes[index].SetResult(new(paths[index], work(paths[index]), null));
                }
                catch (Exception error)
                {
                    outcomes[index].SetResult(new(paths[index], default, error));
                }
            }
        }

        for (int worker = 0; worker < Math.Min(paths.Count, Environment.ProcessorCount); worker++)
        {
            new Thread(Work) { IsBackground = true }.Start();
        }

        // After a cancellation every outcome is still waited for, so that each worker has removed its partial files.
        foreach (TaskCompletionSource<Outcome<T>> outcome in outcomes)
        {
            Outcome<T> done = outcome.Task.GetAwaiter().GetResult();
            if (!cancellation.IsCancellationRequested)
            {
                yield return done;
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }
}

/// <summary>What came of one file: a result or an error.</summary>
internal sealed record Outcome<T>(string Path, T? Result, Exception? Error)
    where T : class?;
