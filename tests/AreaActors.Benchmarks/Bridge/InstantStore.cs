using System.Net;
using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Benchmarks;

/// <summary>
/// The floor routes of a store that takes no time to plan or to journal, so that what is measured is the bridge's. It answers
/// each finished move with the move back.
/// </summary>
internal sealed class InstantStore(Layout layout, IReadOnlyList<StoredBag> bags)
{
    private readonly SortedDictionary<long, OrderBody> open = [];
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long lastOrder;

    public Uri Url { get; } = new($"http://127.0.0.1:{FreePorts.Next()}");

    public void Release(string bag, int[] from, int[] to)
    {
        lock (open)
        {
            open[++lastOrder] = new OrderBody(lastOrder, FloorAction.Move, from, to, 0, bag);
            changed.SetResult();
            changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public async Task<WebApplication> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, Url.Port));
        builder.Services.AddRouting().ConfigureHttpJsonOptions(json => WireJson.Configure(json.SerializerOptions));
        var app = builder.Build();
        var floor = app.MapGroup(FloorApi.Prefix);
        floor.MapGet("/layout", layout.ToJson);
        floor.MapPut("/controller", Results.NoContent);
        floor.MapGet("/bags", (bool? queued) => new PageAnswer<StoredBag>(queued == true ? [] : bags, 0));
        floor.MapGet("/corrections", (CancellationToken gone) =>
            Task.Delay(10_000, gone).ContinueWith(_ => new CorrectionAnswer(0), TaskScheduler.Default)
        );
        floor.MapGet("/orders", WaitForOrdersAsync);
        floor.MapPost("/reports", Take);
        await app.StartAsync();
        return app;
    }

    private async Task<OrdersAnswer> WaitForOrdersAsync(string? cursor)
    {
        var change = changed.Task;
        if (cursor == $"{Volatile.Read(ref lastOrder)}")
        {
            await change.WaitAsync(TimeSpan.FromSeconds(10)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (open)
        {
            var areas = open.Values.GroupBy(order => layout.Areas[layout.AreaAt(order.From[0])].Id);
            return new OrdersAnswer(0, 1, $"{lastOrder}", [.. areas.Select(area => new AreaOrders(area.Key, 0, [.. area]))], []);
        }
    }

    private void Take(ReportsBody body)
    {
        lock (open)
        {
            foreach (var report in body.Reports.Where(report => report.Outcome == FloorOutcome.Finished))
            {
                if (open.Remove(report.Order, out var order))
                {
                    Release(order.Bag!, order.To, order.From);
                }
            }
        }
    }
}
