using System;
using System.Device.Wifi;
using System.Net.NetworkInformation;
using System.Threading;
using EcgEdge.Device;

namespace EcgEdge.Esp32;

/// <summary>The board as a Wi-Fi client. WifiNetworkHelper is not used, because it writes to flash on every try.</summary>
internal sealed class WifiStation
{
    private const int AddressPatienceMs = 15_000;
    private const int PollMs = 250;

    private readonly BoardSettings _settings;
    private WifiAdapter? _adapter;
    private bool _joined;

    public WifiStation(BoardSettings settings) => _settings = settings;

    /// <summary>Returns once the board has an address, or throws.</summary>
    public void Join()
    {
        // An address at boot may be from a network that was stored earlier, so the first call always joins.
        if (_joined && HasAddress())
        {
            return;
        }

        _joined = false;
        _adapter ??= WifiAdapter.FindAllAdapters()[0];
        _adapter.Disconnect();
        WifiConnectionStatus status = _adapter.Connect(_settings.WifiSsid, WifiReconnectionKind.Automatic, _settings.WifiPassword).ConnectionStatus;
        for (int waitedMs = 0; status == WifiConnectionStatus.Success && !_joined && waitedMs < AddressPatienceMs; waitedMs += PollMs)
        {
            Thread.Sleep(PollMs);
            _joined = HasAddress();
        }

        if (!_joined)
        {
            throw new InvalidOperationException(status == WifiConnectionStatus.Success
                ? "Wi-Fi gives no address."
                : "Wi-Fi " + _settings.WifiSsid + " cannot be joined, status " + ((int)status).ToString() + ".");
        }
    }

    private static bool HasAddress()
    {
        foreach (NetworkInterface network in NetworkInterface.GetAllNetworkInterfaces())
        {
            if (network.NetworkInterfaceType == NetworkInterfaceType.Wireless80211 && network.IPv4Address is string address && address != "0.0.0.0")
            {
                return true;
            }
        }

        return false;
    }
}
