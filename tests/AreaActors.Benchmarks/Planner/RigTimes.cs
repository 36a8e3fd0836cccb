using System.Diagnostics;
using AreaActors.Actors;
using AreaActors.Testing;

namespace AreaActors.Benchmarks;

/// <summary>
/// A host's whole test on a <see cref="TestRig"/>: a new store, 20 bags stored and fetched, and the run verified.
/// </summary>
internal static class RigTimes
{
    private const int Bags = 20;
    private const int Runs = 500;
    private const double LimitMs = 20;

    public static void Run()
    {
        var times = Enumerable.Range(0, 2 * Runs).Select(_ => TimeAsync().GetAwaiter().GetResult()).ToList();
        var warm = times.Skip(Runs).Order().ToList();
        Console.WriteLine(
            $"The first test took {times[0]:F0} ms. Once warm: median {warm[Runs / 2]:F1} ms, p95 {warm[Runs * 95 / 100]:F1} ms."
        );
        Assert.True(warm[Runs / 2] < LimitMs, $"A test takes more than {LimitMs} ms.");
    }

    private static async Task<double> TimeAsync()
    {
        var began = Stopwatch.GetTimestamp();
        var rig = new TestRig();
        for (var i = 0; i < Bags; i++)
        {
            await rig.Store.StoreAsync($"B{i}", "F", "I1");
        }

        await rig.RunUntilIdleAsync();
        for (var i = 0; i < Bags; i++)
        {
            await rig.Store.FetchAsync($"B{i}");
        }

        await rig.VerifyAsync();
        Assert.Equal(Bags, rig.Events.Count(happened => happened.Kind == StoreEventKind.BagDelivered));
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }
}
