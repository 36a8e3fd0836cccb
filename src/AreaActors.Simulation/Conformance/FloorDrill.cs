using System.Diagnostics;
using AreaActors.Domain;
using AreaActors.Planning;

namespace AreaActors.Simulation.Conformance;

/// <summary>
/// The conformance check's story. It is one that shuttles can act out: two bags enter an empty grid, drive along a line and
/// leave. It ends at the first broken rule, since nobody knows where the shuttles are after that.
/// </summary>
internal sealed class FloorDrill(StandInAreas areas)
{
    private const string Leader = "check-1";
    private const string Follower = "check-2";

    // All by the wall's clock.
    private static readonly TimeSpan ResendAfter = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan RestartTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRelease = TimeSpan.FromSeconds(2);

    private readonly DrillGround ground = new(areas.Layout);
    private IFloor floor = null!;
    private CancellationToken cancellation;
    private string lastFailure = "";

    /// <summary>By the wall's clock, how long a report may be late.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(20);

    /// <param name="checkedFloor">Is given each order, again and again until it is over.</param>
    /// <param name="passed">Is told of each part that went well.</param>
    /// <param name="stop">Ends the check.</param>
    /// <returns>Null if the floor kept every rule.</returns>
    public async Task<Breach?> RunAsync(IFloor checkedFloor, Action<string> passed, CancellationToken stop)
    {
        (floor, cancellation) = (checkedFloor, stop);
        try
        {
            await foreach (var part in PlayAsync())
            {
                passed(part);
            }

            return areas.Breach;
        }
        catch (BreachException broken)
        {
            return broken.Breach;
        }
    }

    private static FloorOrder At(FloorAction action, Cell cell) => new(0, action, cell, cell, 0);

    private static FloorOrder Use(FloorAction action, string bag, Port port) =>
        At(action, port.Cell) with
        {
            Bag = bag,
            Port = port.Id,
        };

    private static FloorOrder Move(string bag, Cell from, Cell to) => new(0, FloorAction.Move, from, to, 0) { Bag = bag };

    private static void Require(bool holds, FloorRule rule, string evidence)
    {
        if (!holds)
        {
            throw new BreachException(new Breach(rule, evidence));
        }
    }

    private static void RequireEnding(WatchedOrder watched, FloorRule rule, Cell cell, params FloorOutcome[] outcomes) =>
        Require(
            outcomes.Contains(watched.Ending!.Outcome) && watched.Ending.Cell == cell,
            rule,
            $"{watched} should end as {outcomes[0]} on {cell}, and ended as {watched.Ending.Outcome} on {watched.Ending.Cell}."
        );

    private async IAsyncEnumerable<string> PlayAsync()
    {
        var line = ground.Line;
        await FinishAsync(FloorRule.CarryOut, Use(FloorAction.Load, Leader, ground.Input));
        var settled = await FinishAsync(FloorRule.CarryOut, Move(Leader, line[0], line[2]));
        yield return "a load and a move, each sent many times";

        await FinishAsync(FloorRule.CarryOut, Use(FloorAction.Load, Follower, ground.Input), outage: TimeSpan.Zero);
        yield return "a lost report";

        await FinishAsync(FloorRule.CarryOut, Move(Follower, line[0], line[1]), RestartTime);
        yield return "a restart of the store";

        // A floor that drives it again says so during one of the later parts.
        settled.IsSentLate = true;
        await ReleaseAsync(settled.Area, areas.ReleaseOf(settled.Area) with { Orders = [settled.Order] });

        if (areas.Layout.Convoys)
        {
            await DriveTogetherAsync(line[1], line[2], line[3]);
            yield return "a convoy";
        }
        else
        {
            await FinishAsync(FloorRule.CarryOut, Move(Leader, line[2], line[3]));
            await FinishAsync(FloorRule.CarryOut, Move(Follower, line[1], line[2]));
        }

        await FinishAsync(FloorRule.Blocks, At(FloorAction.Block, line[4]));
        RequireEnding(
            (await SendAsync(FloorRule.Blocks, [Move(Leader, line[3], line[4])]))[0],
            FloorRule.Blocks,
            line[3],
            FloorOutcome.Refused
        );
        if (areas.Layout.Convoys)
        {
            var halted = await SendAsync(FloorRule.Convoys, [Move(Leader, line[3], line[4]), Move(Follower, line[2], line[3])]);
            RequireEnding(halted[0], FloorRule.Blocks, line[3], FloorOutcome.Refused);
            RequireEnding(halted[1], FloorRule.Convoys, line[2], FloorOutcome.HeldBack, FloorOutcome.Refused);
        }

        await FinishAsync(FloorRule.Blocks, At(FloorAction.Unblock, line[4]));
        await FinishAsync(FloorRule.Blocks, Move(Leader, line[3], line[4]));
        yield return "moves into a blocked cell";

        if (ground.Elsewhere is { } elsewhere)
        {
            await FinishAsync(FloorRule.IdsByArea, At(FloorAction.Block, elsewhere));
            await FinishAsync(FloorRule.IdsByArea, At(FloorAction.Unblock, elsewhere));
            yield return "the same ids in another area";
        }

        (string Bag, Cell Cell)[] bags = [(Follower, line[2]), (Leader, line[4])];
        var (first, second) = ground.WayOut(line[2], taken: line[4]) is null ? (bags[1], bags[0]) : (bags[0], bags[1]);
        await DeliverAsync(first.Bag, first.Cell, taken: second.Cell);
        await DeliverAsync(second.Bag, second.Cell, taken: null);
        yield return "two unloads";
    }

    private async Task DriveTogetherAsync(Cell last, Cell middle, Cell next)
    {
        var convoy = await SendAsync(FloorRule.Convoys, [Move(Leader, middle, next), Move(Follower, last, middle)]);
        Array.ForEach(convoy, move => RequireEnding(move, FloorRule.Convoys, move.Order.To, FloorOutcome.Finished));
        var (ahead, behind, slackMs) = (convoy[0].Ending!, convoy[1].Ending!, convoy[0].ShortestMs / 2);
        Require(
            Math.Abs(behind.StartedMs - ahead.StartedMs) <= slackMs && behind.TimeMs >= ahead.TimeMs - slackMs,
            FloorRule.Convoys,
            $"{convoy[0]} ran from {ahead.StartedMs} to {ahead.TimeMs} ms, and its follower from {behind.StartedMs} to {behind.TimeMs} ms."
        );
    }

    private async Task DeliverAsync(string bag, Cell cell, Cell? taken)
    {
        var (output, stops) = ground.WayOut(cell, taken)!.Value;
        foreach (var (from, to) in stops.Prepend(cell).Zip(stops))
        {
            await FinishAsync(FloorRule.CarryOut, Move(bag, from, to));
        }

        await FinishAsync(FloorRule.CarryOut, Use(FloorAction.Unload, bag, output) with { Request = 1 });
    }

    private async Task<WatchedOrder> FinishAsync(FloorRule rule, FloorOrder order, TimeSpan? outage = null)
    {
        var watched = (await SendAsync(rule, [order], outage))[0];
        RequireEnding(watched, rule, order.To, FloorOutcome.Finished);
        return watched;
    }

    /// <summary>Releases orders of one area until all are over. Silence breaks the given rule.</summary>
    private async Task<WatchedOrder[]> SendAsync(FloorRule rule, FloorOrder[] drafts, TimeSpan? outage = null)
    {
        var (sent, waited) = (areas.Open(drafts, outage), Stopwatch.StartNew());
        var limit = Patience + (outage ?? TimeSpan.Zero) + TimeSpan.FromMilliseconds(5 * sent[0].ShortestMs / areas.Speed);
        while (true)
        {
            var open = Array.Find(sent, watched => !watched.IsOver);
            if (areas.Breach is { } breach)
            {
                // A floor that mixes the areas up repeats the other's report.
                throw new BreachException(
                    rule == FloorRule.IdsByArea && breach.Rule == FloorRule.TrueReports ? breach with { Rule = rule } : breach
                );
            }

            if (open is null)
            {
                return sent;
            }

            var isLate = waited.Elapsed > limit;
            Require(
                !isLate || open.Ending is not null,
                rule,
                $"{open} was not reported over in {limit.TotalSeconds:F0} s.{lastFailure}"
            );
            Require(
                !isLate,
                outage > TimeSpan.Zero ? FloorRule.OutlastRestarts : FloorRule.RepeatReports,
                $"{open} was reported over, but the store did not take that report, and no other came.{lastFailure}"
            );
            if (!areas.IsAway && areas.ReleaseOf(open.Area) is { Orders.Count: > 0 } release)
            {
                await ReleaseAsync(open.Area, release);
            }

            await Task.Delay(ResendAfter * Math.Max(1, 10 / areas.Speed), cancellation);
        }
    }

    /// <summary>
    /// As in a store, an exception only makes the orders come again. Each release has a new listener, as after a restart.
    /// </summary>
    private async Task ReleaseAsync(int area, FloorRelease release)
    {
        var releasing = Task.Run(() =>
        {
            var began = Stopwatch.GetTimestamp();
            try
            {
                floor.Release(release, new Listener(areas, area));
            }
            catch (Exception problem)
            {
                lastFailure = $" Release threw {problem.GetType().Name}: {problem.Message}";
            }

            return Stopwatch.GetElapsedTime(began);
        });
        await ((Task)releasing.WaitAsync(Patience, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        Require(
            releasing.IsCompleted && await releasing < LongestRelease,
            FloorRule.ReturnQuickly,
            $"With order {release.Orders[0].Id} of area {release.Area} it took over {LongestRelease.TotalSeconds} s."
        );
    }

    private sealed class Listener(StandInAreas areas, int area) : IFloorListener
    {
        public long NowMs => areas.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports) => areas.Hear(area, reports);
    }

    private sealed class BreachException(Breach breach) : Exception($"{breach}")
    {
        public Breach Breach => breach;
    }
}
