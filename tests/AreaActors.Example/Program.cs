using AreaActors.Actors;
using AreaActors.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = Host.CreateApplicationBuilder(args);
builder.Services.AddShuttleStore(options => options.Speed = 100); // The paper's layout, in area-actors.db.
builder.Services.AddEmulatedFloor(); // Or register your own IFloor.
using var host = builder.Build();
await host.StartAsync();

var store = host.Services.GetRequiredService<IShuttleStore>();
var seen = (await store.GetStatusAsync()).Value?.LastEvent ?? 0;
foreach (var bag in new[] { "0220123456", "0220123457", "0220123458" })
{
    var stored = await store.StoreAsync(bag, flight: "LH400", input: "I1");
    Console.WriteLine(stored.Succeeded ? $"{bag} is {stored.Value.State}" : stored.Refusal.Reason);
}

var request = await store.RequestAsync("LH400");
if (request.Succeeded)
{
    await foreach (var happened in store.ReadEventsAsync(after: seen))
    {
        if (happened.Kind == StoreEventKind.RequestDone && happened.Request == request.Value.Id)
        {
            Console.WriteLine($"{happened.Request} has its {request.Value.Owed} bags");
            break;
        }
    }
}

await host.StopAsync();
