using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var layout = new LayoutBuilder
{
    Width = 20,
    Height = 6,
    Areas = [new("A1", 1, 10), new("A2", 11, 20)],
    Inputs = [new("I1", new Cell(2, 1))],
    Outputs = [new("Pack1", new Cell(7, 1)), new("Pack2", new Cell(16, 1))],
    LaneRows = [1],
}.Build();

var builder = Host.CreateApplicationBuilder(args);
builder.Services.AddShuttleStore(options => (options.Layout, options.Speed) = (layout, 100)); // In area-actors.db.
builder.Services.AddEmulatedFloor(); // Or register your own IFloor.
using var host = builder.Build();
await host.StartAsync();

var store = host.Services.GetRequiredService<IShuttleStore>();
var seen = Must(await store.GetStatusAsync()).LastEvent;
for (var tote = 1; tote <= 6; tote++)
{
    Must(await store.StoreAsync($"T{tote}", flight: tote <= 3 ? "SKU7" : "SKU8", input: "I1"));
}

// All totes of one kind, by any output. Then an order: these three, in this order, to its station.
var request = Must(await store.RequestAsync("SKU7"));
var order = Must(await store.FetchInSequenceAsync("order-17", ["T6", "T4", "T5"], output: "Pack2"));

var open = order.Requests.Append(request.Id).ToHashSet();
await foreach (var happened in store.ReadEventsAsync(after: seen))
{
    if (happened.Kind == StoreEventKind.BagDelivered)
    {
        Console.WriteLine($"{happened.Time:T} {happened.Bag} is at {happened.Output}");
    }
    else if (happened.Kind == StoreEventKind.RequestDone && open.Remove(happened.Request!) && open.Count == 0)
    {
        break;
    }
}

Console.WriteLine($"{request.Id} has its {request.Owed} bags, and {order.Id} is packed");
await host.StopAsync();

static T Must<T>(StoreResult<T> result) => result.Succeeded ? result.Value : throw new InvalidOperationException(result.Refusal.Reason);
