using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;
using AreaActors.Simulation.Sweeps;
using AreaActors.Verification.Judging;
using static AreaActors.Planning.StrategyKind;

namespace AreaActors.Simulation.Tests;

/// <summary>
/// Small stores in which work once stalled, or a race went wrong. Each folder beside this file holds a layout.json and a
/// workload.csv. To add one, copy those from <c>area-actors sweep --seed N --save FOLDER</c>, and add a line here.
/// </summary>
public sealed class ScenarioTests
{
    /// <summary>
    /// The day runs with no faults: its lasting damage is in its rows, as blocks and pauses. Every bag that has a way out must
    /// leave, every queue that has a way in must move, the store must explain the rest, and the shuttles must stop in time.
    /// </summary>
    [Theory]
    [InlineData("queue-hides-the-border", Paper, 2, 300)] // Bags line up at a border just when an input asks for a room.
    [InlineData("stand-in-on-another-deck", Lean, 30, 600)] // Another deck could stand in for only one of an area's shares.
    [InlineData("flight-tries-one-dead-end", Lean, 9, 600)] // Ten bags of a flight each try the same dead end.
    [InlineData("closed-border-takes-an-input", Lean, 6, 600)] // A bag that cannot cross keeps taking an input back.
    [InlineData("early-bags-are-pushed-back", Paper, 10, 6000)] // They are brought up, and pushed into the space that they left.
    [InlineData("bags-push-each-other-back", Paper, 21, 900)] // Each that finds no place pushes another back, which sets out.
    [InlineData("requests-try-one-dead-end", Paper, 13, 2400)] // Four requests for one output each try the same dead end.
    [InlineData("two-sequences-need-joint-plans", Lean, 12, 900)] // Each ask for a plan falls in the other sequence's turn.
    [InlineData("twenty-bags-turn-back", Lean, 0, 600)] // None can leave, and each turns back at the same dead end.
    [InlineData("sequence-beside-a-cut-off-bag", Paper, 6, 600)] // A sequence and a cut-off request want the same flight.
    [InlineData("delivery-is-rescued-back", Paper, 16, 900)] // A bag that is sent to an output comes back for another request.
    [InlineData("two-cut-off-requests", Paper, 35, 600)] // They want one flight, and only one of them waits for a rescue.
    [InlineData("joint-plan-beside-a-lost-area", Paper, 14, 600)] // The areas that are left must make way for each other.
    [InlineData("share-between-two-areas", Paper, 2, 300)] // A share goes round, and its request must still say why it waits.
    [InlineData("push-through-an-area-of-outputs", Lean, 2, 300)] // That area has no bag of its own to push onward.
    public void All_that_can_be_done_is_done_and_then_the_shuttles_stop(
        string name,
        StrategyKind strategy,
        int leastBagsOut,
        int stillAfterSeconds
    )
    {
        var run = Read(name, strategy, faults: "none", seed: 1);

        var result = run.Run();

        Assert.Empty(result.Problems);
        Assert.Empty(Verifier.Follow(run.Layout, result.Accepted, result.Trace).Faults);
        Assert.InRange(result.Trace.Count(record => record.Kind == TraceKind.Leave), leastBagsOut, int.MaxValue);
        Assert.InRange(LastSecond(result), 0, stillAfterSeconds);
    }

    /// <summary>The seed throws only the faults. Every check of a sweep must hold, and the shuttles must stop in time.</summary>
    [Theory]
    [InlineData("export-during-a-relocation", Paper, "all", 7014924, true, 1200)] // The bag's area has not heard of it yet.
    [InlineData("lost-load-in-a-pause", Paper, "all,lasting", 9151610, true, 1200)] // The pause comes before it is overdue.
    [InlineData("corrections-in-one-instant", Lean, "all", 9157305, true, 1200)] // Onto a cell, off it, and another adopted.
    [InlineData("lost-unload-and-a-relocation", Paper, "all,lasting", 81006194, true, 1200)] // Both are of the same bag.
    [InlineData("export-of-a-removed-bag", Lean, "all", 82122985, true, 4800)] // One area queues it, and the next adopts it.
    [InlineData("old-coordinator-wakes", Lean, "all", 82224981, true, 1200)] // It is asked about a request after its time.
    [InlineData("bag-owed-no-longer", Paper, "all", 42030244, true, 1200)] // It must not take the last place of the reserve.
    [InlineData("fetch-while-crossing", Lean, "all", 63204257, false, 3000)] // The bag crosses for its flight's request.
    [InlineData("joint-plan-of-no-steps", Paper, "all", 711516, true, 1200)] // The shut-in bag stands on an output already.
    [InlineData("early-bag-undoes-a-push", Paper, "all,lasting", 709026, true, 1200)] // It comes back into the space just made.
    [InlineData("halt-with-a-crossing-planned", Lean, "all,lasting", 725503, true, 1200)] // An old owner hears of a new order.
    [InlineData("overdue-bag-in-a-line", Lean, "all", 716393, true, 1200, true)] // Its convoy leaves it no cell on the board.
    [InlineData("three-bags-ask-one-side", Paper, "all", 906916, true, 1200)] // They stand on no storage, and ask together.
    [InlineData("pushes-undo-each-other", Lean, "all,lasting", 1119911, true, 900)] // One needs an area that stores nothing.
    public void A_race_does_no_harm(
        string name,
        StrategyKind strategy,
        string faults,
        long seed,
        bool overlapsCalls,
        int stillAfterSeconds,
        bool repeatsKeys = false
    )
    {
        var run = Read(name, strategy, faults, seed);

        var result = SweepCase.Judge(run with { OverlapsCalls = overlapsCalls, RepeatsKeys = repeatsKeys, ChecksWaste = true });

        Assert.Empty(result.Problems);
        Assert.InRange(LastSecond(result), 0, stillAfterSeconds);
    }

    private static long LastSecond(RunResult result) =>
        result.Trace.Select(record => record.TimeMs / 1000).DefaultIfEmpty().Max();

    private static AuditedRun Read(string name, StrategyKind strategy, string faults, long seed)
    {
        var folder = Repository.PathOf($"tests/AreaActors.Simulation.Tests/Scenarios/{name}");
        var layout = Layout.Read(Path.Combine(folder, "layout.json"));
        var day = WorkloadFile.Read(Path.Combine(folder, "workload.csv"), layout);
        return SweepCase.Of(layout, day, strategy, FaultKinds.Parse(faults), seed);
    }
}
