using EcgEdge.Testing;
using Microsoft.Playwright;

namespace EcgEdge.Cli.Tests;

/// <summary>The system's Chromium, headless, for the tests of one class. It starts with the first page.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async Task<IPage> NewPageAsync(BrowserNewPageOptions options)
    {
        string program = Prerequisite.Program("chromium", "chromium");
        _playwright ??= await Playwright.CreateAsync();

        // No name resolves, so nothing that a page or the browser asks for can leave the machine.
        _browser ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        IPage page = await _browser.NewPageAsync(options);
        page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
