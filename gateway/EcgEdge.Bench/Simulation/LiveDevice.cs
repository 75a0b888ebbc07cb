using EcgEdge.Bench.Synthesis;
using EcgEdge.Device;
using EcgEdge.Device.Delivery;
using EcgEdge.Signal;

namespace EcgEdge.Bench.Simulation;

/// <summary>The firmware in real time on this computer, as a Linux board runs it.</summary>
internal static class LiveDevice
{
    /// <summary>Runs until it is cancelled, and then returns. The broker is tried for ever.</summary>
    /// <param name="settings">The device's id and limits.</param>
    /// <param name="bus">Leads to the chip.</param>
    /// <param name="broker">Where the results go.</param>
    /// <param name="notify">Is told, in a line, each time the connection comes or goes.</param>
    /// <param name="cancellation">Asks for an orderly end.</param>
    public static async Task RunAsync(DeviceSettings settings, ISpiBus bus, Broker broker, Action<string> notify, CancellationToken cancellation)
    {
        // Compiling the analysis as the first beats come would outlast the FIFO on a small board, so it is run once beforehand.
        using (var rehearsal = new SyntheticRecording(Scenario.Demo))
        {
            OfflineRun.Analyze([rehearsal], new AnalysisSettings(), new Outbox(), cancellation: CancellationToken.None);
        }

        var monitor = new EcgMonitor(settings, bus, new MqttNetTransport(broker), new HostBoard());
        using CancellationTokenRegistration stop = cancellation.Register(monitor.Stop);
        Task running = Task.Factory.StartNew(monitor.Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        string? told = null;
        while (await Task.WhenAny(running, Task.Delay(200, CancellationToken.None)) != running)
        {
            string? news = monitor.Link.Session != 0 ? $"connected to {broker}."
                : monitor.Link.Failure is Exception failure ? $"{failure.Message} Sampling goes on, and the broker is tried again."
                : null;
            if (news is not null && news != told && !cancellation.IsCancellationRequested)
            {
                notify(told = news);
            }
        }

        await running;
    }
}
