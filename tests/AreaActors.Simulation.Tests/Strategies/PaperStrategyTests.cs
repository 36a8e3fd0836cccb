using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Simulation.Tests;

public sealed class PaperStrategyTests
{
    [Fact]
    public void An_output_buffer_has_a_branch_on_each_side_and_one_forms_while_the_other_is_unloaded()
    {
        var layout = Layout.Read(Repository.LayoutPath("tiny"));
        var output = layout.Outputs[0].Cell;
        var arrivals = string.Concat(Enumerable.Range(0, 12).Select(bag => $"0,arrive,B{bag},F,I1\n"));
        var rows = WorkloadFile.Parse($"time,event,bag,flight,input\n{arrivals}600,request,,F,\n", "day", layout);

        var trace = SoundRun.Of(layout, rows, StrategyKind.Paper).Trace;

        // For each bag in turn: the side that it came from, when it reached the lane, and when it left.
        var bags = (
            from leave in trace
            where leave.Kind == TraceKind.Leave
            orderby leave.TimeMs
            let moves = trace.FindAll(move => move.Kind == TraceKind.Move && move.Bag == leave.Bag && move.TimeMs >= 600_000)
            let ontoLane = moves.Find(move => move.To.Y == output.Y)
            select (Side: Math.Sign(ontoLane.To.X - output.X), OnLaneMs: ontoLane.EndMs, LeftMs: leave.TimeMs)
        ).ToList();
        var changesOfSide = Enumerable.Range(1, bags.Count - 1).Where(i => bags[i - 1].Side * bags[i].Side < 0).ToList();
        Assert.True(changesOfSide.Count >= 2);
        Assert.All(changesOfSide, i => Assert.True(bags[i].OnLaneMs < bags[i - 1].LeftMs));
    }
}
