using System;
using EcgEdge.Signal;

namespace EcgEdge.Device;

/// <summary>What a device starts with. A <c>config</c> message changes the limits, the waveform and the corner in place.</summary>
public sealed class DeviceSettings
{
    private const int LongestId = 64;

    /// <summary>The name in the device's topics, and its MQTT client id.</summary>
    public readonly string DeviceId;

    public readonly AnalysisSettings Analysis;

    /// <summary>Publishes the samples on <c>wave</c>.</summary>
    public bool Wave = true;

    /// <summary>The corner of the front end's analog high-pass: 400 with 1 µF, as breakouts are sold, and 40 with 10 µF.</summary>
    /// <remarks>Above 50, the monitor turns <see cref="AnalysisSettings.MeasureSt"/> off.</remarks>
    public int HighPassMillihertz = 400;

    /// <summary>Lets <c>ecgedge inject</c> replace the chip's samples. No message can turn this on.</summary>
    public bool AllowInjection;

    /// <summary>What ended the run before this one, if it crashed. It is shown in <c>status</c>.</summary>
    public string? LastCrash;

    /// <param name="deviceId">1 to 64 letters, digits, hyphens or underscores.</param>
    public DeviceSettings(string deviceId)
        : this(deviceId, new AnalysisSettings())
    {
    }

    internal DeviceSettings(string deviceId, AnalysisSettings analysis)
    {
        if (!IsDeviceId(deviceId))
        {
            throw new ArgumentException("A device id is 1 to 64 letters, digits, hyphens or underscores.");
        }

        DeviceId = deviceId;
        Analysis = analysis;
    }

    internal static bool IsDeviceId(string text)
    {
        foreach (char c in text.ToCharArray())
        {
            if (c is not ((>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '-' or '_'))
            {
                return false;
            }
        }

        return text.Length is >= 1 and <= LongestId;
    }
}
