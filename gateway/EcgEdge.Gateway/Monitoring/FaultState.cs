using Microsoft.Extensions.Logging;

namespace EcgEdge.Gateway.Monitoring;

/// <summary>Whether one part of the gateway works. Logs each change, not each retry.</summary>
internal sealed class FaultState(string part, ILogger logger)
{
    private string? _cause;

    /// <summary>Why the part is failing, or null while it works.</summary>
    public string? Cause => Volatile.Read(ref _cause);

    public static string Describe(Exception error) => error.GetBaseException().Message.ReplaceLineEndings(" ");

    /// <summary>Runs every step, whatever becomes of the others. The part works if they all do.</summary>
    public void Attempt(IEnumerable<Action> steps)
    {
        Exception? first = null;
        foreach (Action step in steps)
        {
            try
            {
                step();
            }
            catch (Exception error)
            {
                first ??= error;
            }
        }

        if (first is null)
        {
            Recover();
        }
        else
        {
            Fail(first);
        }
    }

    public void Fail(Exception error)
    {
        string cause = Describe(error);
        if (Interlocked.Exchange(ref _cause, cause) != cause)
        {
            logger.Failing(part, cause);
        }
    }

    public void Recover()
    {
        if (Cause is not null)
        {
            Volatile.Write(ref _cause, null);
            logger.Recovered(part);
        }
    }
}
