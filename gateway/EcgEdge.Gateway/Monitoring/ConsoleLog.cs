using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace EcgEdge.Gateway.Monitoring;

/// <summary>The log on standard output, a line for each entry.</summary>
internal static class ConsoleLog
{
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";

    public static ILoggerFactory Create(LogLevel level, bool asJson) => LoggerFactory.Create(logging =>
    {
        // A log that no one reads must not stop the thread that stores.
        logging.SetMinimumLevel(level).AddConsole(console => console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite);
        if (asJson)
        {
            logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Timestamp, true));
        }
        else if (SystemdHelpers.IsSystemdService())
        {
            logging.AddSystemdConsole();
        }
        else
        {
            logging.AddSimpleConsole(text => (text.TimestampFormat, text.UseUtcTimestamp, text.SingleLine) = (Timestamp + " ", true, true));
        }
    });
}
