using System;
using EcgEdge.Device;

namespace EcgEdge.Esp32;

internal sealed class Esp32Board : IBoard
{
    /// <summary>Until SNTP has answered, the board's clock stands decades before this.</summary>
    private const int FirstPlausibleYear = 2025;

    public long UptimeMs => Environment.TickCount64;

    public long UtcMs
    {
        get
        {
            DateTime now = DateTime.UtcNow;
            return now.Year < FirstPlausibleYear ? 0 : (now.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;
        }
    }

    /// <summary>The runtime tells this only after a collection, which it would soon need anyway.</summary>
    public int FreeHeapBytes => (int)nanoFramework.Runtime.Native.GC.Run(false);
}
