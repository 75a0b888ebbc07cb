namespace EcgEdge.Gateway.Tests.Rig;

/// <summary>A test with a gateway of its own, not yet started.</summary>
public abstract class GatewayTest : IAsyncDisposable
{
    private protected TestGateway Gateway { get; } = new();

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Gateway.DisposeAsync();
    }
}
