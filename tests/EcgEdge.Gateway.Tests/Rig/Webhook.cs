using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace EcgEdge.Gateway.Tests.Rig;

/// <summary>A web server that keeps the messages of each request which it answers with 200.</summary>
internal sealed class Webhook : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly ConcurrentQueue<JsonElement> _taken = new();

    public Webhook(X509Certificate2? certificate = null)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => _ = certificate is null ? listener : listener.UseHttps(certificate)));
        _app = builder.Build();
        _app.Run(async context =>
        {
            LastRequest = $"{context.Request.Path}{context.Request.QueryString} {context.Request.Headers.Authorization}";
            context.Response.StatusCode = Status;
            context.Response.Headers.Location = "/elsewhere";
            if (context.Response.StatusCode == 200)
            {
                Array.ForEach((await context.Request.ReadFromJsonAsync<JsonElement[]>())!, _taken.Enqueue);
            }
        });
    }

    public int Status { get; set; } = 200;

    public string? LastRequest { get; private set; }

    public IReadOnlyList<JsonElement> Taken => [.. _taken];

    public async Task<Uri> StartAsync()
    {
        await _app.StartAsync();
        return new Uri(_app.Urls.Single() + "/hook");
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
