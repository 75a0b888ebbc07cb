using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using EcgEdge.Testing;
using EcgEdge.Testing.Processes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EcgEdge.Cli.Tests.Service;

public sealed partial class PageTests(Chromium chromium) : ServiceTest, IClassFixture<Chromium>
{
    // Counts a canvas's pixels that are near one colour.
    private const string CountPixels = """
        (canvas, [r, g, b]) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
          .filter((red, i, all) => i % 4 === 0 && Math.abs(red - r) + Math.abs(all[i + 1] - g) + Math.abs(all[i + 2] - b) < 60).length
        """;

    private static readonly int[] Ink = [0x1c, 0x24, 0x30];
    private static readonly int[] Blue = [0x1f, 0x5f, 0xa8];
    private static readonly int[] Green = [0x1a, 0x72, 0x38];

    [Fact]
    public async Task The_page_shows_a_live_device_and_its_alarms_takes_an_acknowledgement_and_goes_stale_with_the_gateway()
    {
        string devicePassword = (await Ecgedge.RunAsync("user", "add", "d1", "--role", "device", "--data", Data)).Output.Single();
        string password = (await Ecgedge.RunAsync("user", "add", "olga", "--role", "operator", "--data", Data)).Output.Single();
        using GatewayProcess gateway = await GatewayProcess.StartAsync("--data", Data);
        IPage page = await chromium.NewPageAsync(new() { HttpCredentials = new() { Username = "olga", Password = password } });
        ConcurrentBag<string> errors = [];
        ConcurrentBag<string> requests = [];
        page.PageError += (_, error) => errors.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);
        string address = gateway.Http.BaseAddress!.ToString();

        await page.GotoAsync(address);
        await Expect(page.Locator("#empty")).ToBeVisibleAsync();
        using ChildProcess replay = Ecgedge.Start("replay", Synthetic(passes: 40), "--broker", gateway.MqttUrl,
            "--device", "d1", "--speed", "20", "--username", "d1", "--password", devicePassword);

        await Expect(page.Locator("#freshness")).ToHaveTextAsync("Live");
        await Expect(page.Locator("#hr_bpm")).ToHaveTextAsync(Digits());
        await DrawnAsync(page, "#ecg", Ink, 1000);
        await DrawnAsync(page, "#ecg", Green, 100);
        await DrawnAsync(page, "#trend-hr_bpm", Blue, 20);
        ILocator alarm = page.Locator("#alarm-rows tr", new() { HasText = "Tachycardia" }).Last;
        await alarm.GetByRole(AriaRole.Button).ClickAsync();
        await Expect(page.Locator("#alarm-rows tr[aria-selected=true]")).ToContainTextAsync("olga");
        await Expect(page.Locator("#alarm-caption")).ToContainTextAsync("Tachycardia at");
        await DrawnAsync(page, "#alarm-ecg", Ink, 1000);

        gateway.Process.Kill();
        await Expect(page.Locator("#notice")).ToContainTextAsync("nothing here is current");
        await Expect(page.Locator("#freshness")).ToContainTextAsync("No data");
        await Expect(page.Locator("#hr_bpm")).ToHaveTextAsync("–");
        await Expect(page.Locator("#ecg")).ToHaveCSSAsync("filter", "grayscale(1)");
        Assert.Empty(errors);
        Assert.All(requests, url => Assert.StartsWith(address, url));
    }

    [Fact]
    public async Task A_device_that_has_stopped_shows_no_numbers_and_another_site_can_neither_read_nor_acknowledge()
    {
        using GatewayProcess gateway = await GatewayProcess.StartAsync("--data", Data);
        using (ChildProcess replay = StartReplay(Synthetic(passes: 1), gateway.MqttUrl))
        {
            (await replay.FinishAsync()).Succeeded();
        }

        IPage page = await chromium.NewPageAsync(new());
        await page.GotoAsync(gateway.Http.BaseAddress!.ToString());
        await Expect(page.Locator("#freshness")).ToContainTextAsync("Stopped");
        await Expect(page.Locator("#hr_bpm")).ToHaveTextAsync("–");

        // A page from a file has an origin of its own.
        File.WriteAllText(Folder["other.html"], "<title>Another site</title>");
        await page.GotoAsync(new Uri(Folder["other.html"]).AbsoluteUri);
        string[] outcomes = await page.EvaluateAsync<string[]>(
            """
            async (host) => {
              await fetch(`http://${host}/api/v1/events/1/acknowledgement`, { method: "POST", mode: "no-cors" }).catch(() => {});
              return Promise.all([
                fetch(`http://${host}/api/v1/devices`).then(() => "read", () => "refused"),
                new Promise((end) => Object.assign(new WebSocket(`ws://${host}/mqtt`, "mqtt"), { onopen: () => end("open"), onerror: () => end("refused") })),
              ]);
            }
            """,
            gateway.Http.BaseAddress.Authority);

        Assert.Equal(["refused", "refused"], outcomes);
        Assert.Equal(3, await gateway.MetricAsync("ecgedge_refused_total{reason=\"origin\"}"));
        Assert.DoesNotContain("(local)", await gateway.Http.GetStringAsync("/api/v1/events"));
    }

    private static Task DrawnAsync(IPage page, string canvas, int[] colour, int pixels) =>
        Wait.UntilAsync(async () => await page.Locator(canvas).EvaluateAsync<int>(CountPixels, colour) > pixels, $"a drawing on {canvas}");

    [GeneratedRegex(@"^\d+$")]
    private static partial Regex Digits();
}
