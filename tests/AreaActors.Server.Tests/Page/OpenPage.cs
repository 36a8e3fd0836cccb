using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace AreaActors.Server.Tests;

/// <summary>
/// A tab. Closing it fails the test if a script threw, broke the security policy, or asked another host for anything.
/// </summary>
internal sealed class OpenPage : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();

    public OpenPage(IPage tab, string origin)
    {
        Tab = tab;
        tab.PageError += (_, error) => faults.Enqueue(error);
        tab.Request += (_, request) => Requests.Enqueue(request.Url);
        tab.Request += (_, request) => Note(request.Url, !request.Url.StartsWith(origin, StringComparison.Ordinal));
        tab.Console += (_, message) => Note(message.Text, message.Text.Contains("Content Security Policy"));
    }

    public IPage Tab { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public Task ShowsAsync(string selector, string text) =>
        Assertions
            .Expect(Tab.Locator(selector))
            .ToContainTextAsync(text, new() { Timeout = (float)Wait.Timeout.TotalMilliseconds });

    public Task HidesAsync(string selector) =>
        Assertions.Expect(Tab.Locator(selector)).ToBeHiddenAsync(new() { Timeout = (float)Wait.Timeout.TotalMilliseconds });

    /// <summary>Clicks a button that asks a question, fills in its fields, and says yes.</summary>
    public async Task AnswerAsync(string button, params (string Name, string Value)[] fields)
    {
        await Tab.ClickAsync(button);
        foreach (var (name, value) in fields)
        {
            await Tab.FillAsync($"#question [name={name}]", value);
        }

        await Tab.ClickAsync("#question-yes");
    }

    public async Task SearchAsync(string text)
    {
        await Tab.FillAsync("#find", text);
        await Tab.PressAsync("#find", "Enter");
    }

    /// <summary>The controls that reach past the page's side, or lie under something else when scrolled into view.</summary>
    public Task<string[]> CoveredControlsAsync() =>
        Tab.EvaluateAsync<string[]>(
            """
            () => [...document.querySelectorAll("button, input, select, a")].filter(control => control.checkVisibility()).filter(control => {
              const { left, right } = control.getBoundingClientRect();
              control.scrollIntoView({ block: "nearest" });
              const { top, bottom } = control.getBoundingClientRect();
              return [left + 4, right - 4].some(x => [top + 4, bottom - 4].some(y => !control.contains(document.elementFromPoint(x, y))));
            }).map(control => control.id || control.textContent)
            """
        );

    /// <summary>
    /// Searches until the selection shows the text. A search is one look, which may be a moment old or miss a shuttle on a
    /// border.
    /// </summary>
    public Task FindAsync(string name, string shown) => Wait.UntilAsync($"a search for {name} shows {shown}", async () =>
        {
            await SearchAsync(name);
            var expecting = Assertions.Expect(Tab.Locator("#selection")).ToContainTextAsync(shown, new() { Timeout = 10_000 });
            return await Record.ExceptionAsync(() => expecting) is null;
        });

    /// <summary>Where a cell is on the canvas while the whole grid is in view.</summary>
    public async Task<Position> PointOfAsync(double x, double y)
    {
        var point = await Tab.EvaluateAsync<float[]>(
            """
            async ([x, y]) => {
              const { Camera } = await import("./page/view/camera.js");
              const camera = new Camera(await (await fetch("v1/layout")).json());
              const floor = document.getElementById("floor");
              camera.resize(floor.clientWidth, floor.clientHeight);
              return [camera.toScreenX(x), camera.toScreenY(y)];
            }
            """,
            new[] { x, y }
        );
        return new Position { X = point[0], Y = point[1] };
    }

    public async Task ClickCellAsync(int x, int y) =>
        await Tab.ClickAsync("#floor", new() { Position = await PointOfAsync(x, y) });

    /// <summary>The colour of the canvas at a point of the grid, two frames from now.</summary>
    public async Task<string> ColourAtAsync(double x, double y)
    {
        var point = await PointOfAsync(x, y);
        return await Tab.EvaluateAsync<string>(
            """
            async ([left, top]) => {
              await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
              return String(document.getElementById("floor").getContext("2d").getImageData(left, top, 1, 1).data);
            }
            """,
            new double[] { point.X, point.Y }
        );
    }

    public async ValueTask DisposeAsync()
    {
        await Tab.CloseAsync();
        Assert.Empty(faults);
    }

    private void Note(string text, bool isFault)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
