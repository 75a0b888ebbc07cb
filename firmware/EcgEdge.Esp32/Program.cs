using System;
using System.Threading;
using EcgEdge.Device;
using nanoFramework.Runtime.Native;

namespace EcgEdge.Esp32;

internal static class Program
{
    /// <summary>Keeps a fault that comes at once after every boot from wearing out the flash.</summary>
    private const int RestartAfterMs = 2000;

    public static void Main()
    {
        try
        {
            BoardSettings settings = BoardFiles.WaitForSettings();
            settings.Device.LastCrash = BoardFiles.TakeCrash();
            var transport = new M2MqttTransport(settings, new WifiStation(settings), BoardFiles.ReadAuthority());
            var monitor = new EcgMonitor(settings.Device, new Esp32SpiBus(settings), transport, new Esp32Board());
            Thread.CurrentThread.Priority = ThreadPriority.Highest;
            Console.WriteLine("EcgEdge runs as " + settings.Device.DeviceId + ".");
            monitor.Run();
        }
        catch (Exception crash)
        {
            // Left unhandled, it would end the program without a word and without a restart.
            BoardFiles.KeepCrash(crash);
        }

        Thread.Sleep(RestartAfterMs);
        Power.RebootDevice();
    }
}
