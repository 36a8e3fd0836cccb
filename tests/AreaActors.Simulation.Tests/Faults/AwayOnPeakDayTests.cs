using AreaActors.Domain.Coordination;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Simulation.Tests;

public sealed class AwayOnPeakDayTests
{
    private const int AwayArea = 2;
    private const long AwayForMs = 600_000;

    [Fact]
    public void With_one_area_away_for_ten_minutes_the_other_outputs_go_on_through_fetches_and_cancels()
    {
        var day = DayGenerator.Generate(Layout.Paper, DayOptions.Peak, seed: 77);
        var requests = day.Where(row => row.Kind == RowKind.Request).Select(row => row.TimeMs).ToList();
        var fromMs = requests.MaxBy(start => requests.Count(timeMs => timeMs >= start && timeMs < start + AwayForMs));
        var world = new World(Layout.Paper);
        var history = new History(world.Layout);
        var answers = new List<(Command Command, Reply Reply)>();
        using (
            var engine = new DirectEngine(world, new MachineSettings { ResendMs = 1_000 })
            {
                Journal = (machine, entry) => history.Add(machine, entry),
            }
        )
        {
            var trouble = new Trouble(engine, world, fromMs, answers);

            Assert.Empty(new Simulator(world, trouble, day).Run());
        }

        Assert.Empty(Verifier.Check(Layout.Paper, history.Workload, world.Trace).Faults);
        var leaves = world.Trace.FindAll(record =>
            record.Kind == TraceKind.Leave && record.TimeMs > fromMs + 10_000 && record.TimeMs < fromMs + AwayForMs
        );
        foreach (var output in Layout.Paper.Outputs)
        {
            var minutes = leaves
                .Where(leave => leave.Port == output.Id)
                .Select(leave => (leave.TimeMs - fromMs) / 120_000)
                .Distinct();
            Assert.Equal(Layout.Paper.AreaAt(output.Cell.X) == AwayArea ? 0 : 5, minutes.Count());
        }

        var fetches = answers.FindAll(call =>
            call.Command.Action == Command.Types.Kind.Fetch && call.Reply.Refusal == Refusal.None
        );
        Assert.InRange(fetches.Count, 6, 9);
        Assert.All(fetches, fetch => Assert.Contains(leaves, leave => leave.Request == fetch.Reply.Request.Id));
        Assert.Equal(
            Enumerable.Repeat(RequestView.Types.Kind.Cancelled, 8),
            answers.Where(call => call.Command.Action == Command.Types.Kind.Cancel).Select(call => call.Reply.Request.Stage)
        );
    }

    /// <summary>Takes the area away, and each minute fetches from and cancels a request that has a share in it.</summary>
    private sealed class Trouble(DirectEngine engine, World world, long fromMs, List<(Command, Reply)> answers) : IEngine
    {
        private long minute;

        public long NextDueMs => Math.Min(engine.NextDueMs, minute > 10 ? Machine.Never : fromMs + (minute * 60_000));

        public void Submit(Command command, Action<Reply> answered) => engine.Submit(command, answered);

        public void Settle() => engine.Settle();

        public Reply Ask(int machine, Query query) => engine.Ask(machine, query);

        public void Dispose() { }

        public void FireDue()
        {
            engine.FireDue();
            if (minute > 10 || world.NowMs < fromMs + (minute * 60_000))
            {
                return;
            }

            switch (minute++)
            {
                case 0:
                    engine.TakeAway(AwayArea);
                    break;
                case < 9:
                    FetchAndCancel(((Coordinator)engine.MachineOf(IEngine.Coordinator)).Ledger);
                    break;
                case 10:
                    engine.BringBack(AwayArea);
                    break;
            }
        }

        private void FetchAndCancel(Ledger ledger)
        {
            var waiting = ledger
                .OpenRequests.Select(id => ledger.Requests[id])
                .Where(request => request is { IsFetch: false, Cancelled: false, Debt: > 0 })
                .ToList();
            var flights = ledger
                .Requests.Values.Where(request => request.Shares.Any(share => share.Area == AwayArea))
                .Select(request => request.Flight)
                .ToHashSet();
            var bag = ledger
                .Bags.Values.Where(bag => bag is { Stage: BagStage.Stored, Area: not AwayArea, Facts.Fetched: false })
                .MaxBy(bag => flights.Contains(bag.Facts.Flight))!;
            Command[] commands =
            [
                new() { Action = Command.Types.Kind.Fetch, Bag = bag.Facts.Id },
                new()
                {
                    Action = Command.Types.Kind.Cancel,
                    Request = waiting.MaxBy(request => request.Shares.Any(share => share.Area == AwayArea))!.Id,
                },
            ];
            Array.ForEach(commands, command => engine.Submit(command, reply => answers.Add((command, reply))));
        }
    }
}
