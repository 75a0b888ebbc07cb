using EcgEdge.Records;

namespace EcgEdge.Cli;

/// <summary>What the process tells its caller.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Says in one line what went wrong, and gives the status for it.</summary>
    public static int Report(Exception failure, TextWriter error)
    {
        while (failure is AggregateException { InnerException: Exception first })
        {
            failure = first;
        }

        string message = failure is OperationCanceledException ? "stopped before the work was done." : failure.Message;
        error.WriteLine($"ecgedge: {message.ReplaceLineEndings(" ")}");
        return failure is InputException ? BadInput : Failed;
    }
}
