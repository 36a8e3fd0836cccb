using Microsoft.Playwright;

namespace AreaActors.Server.Tests;

/// <summary>One real browser for a class of tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    internal static string? Program { get; } =
        (
            from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.CloseAsync();
        }

        playwright?.Dispose();
    }

    internal Task<OpenPage> OpenAsync(TestStore store, string path = "/", int width = 1280) => OpenAsync(store.Url, path, width);

    internal async Task<OpenPage> OpenAsync(string origin, string path, int width = 1280)
    {
        Assert.True(Program is not null, "Chromium is not on the PATH.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program });
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 760 },
            }
        );
        page.SetDefaultTimeout((float)Wait.Timeout.TotalMilliseconds);
        var opened = new OpenPage(page, origin);
        await page.GotoAsync(origin + path);
        return opened;
    }
}

internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() =>
        Skip =
            Chromium.Program is null && Environment.GetEnvironmentVariable("CI") != "true"
                ? "Chromium is not on the PATH."
                : null;
}
