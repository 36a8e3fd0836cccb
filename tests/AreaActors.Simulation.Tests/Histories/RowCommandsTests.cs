using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;

namespace AreaActors.Simulation.Tests;

public sealed class RowCommandsTests
{
    [Fact]
    public void An_accepted_call_that_is_due_in_the_far_future_can_be_read_back()
    {
        var call = new WorkloadRow(0, RowKind.Arrive)
        {
            Bag = "a",
            Flight = "F",
            Input = "I1",
            DueMs = 250_000_000_000_000,
        }.ToCommand();
        var text = new StringWriter();
        WorkloadFile.Write(text, [call.ToRow(1000)]);

        Assert.Equal(10_000_000_000_000, Assert.Single(WorkloadFile.Parse(text.ToString(), "day.csv", Layout.Paper)).DueMs);
    }
}
