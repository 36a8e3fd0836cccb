using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public class CallTests
{
    private readonly Coordinator coordinator = new(Layout.Paper, new MachineSettings());

    [Theory]
    [InlineData("2.2E+08", "scientific notation")]
    [InlineData("#N/A", "spreadsheet's error")]
    [InlineData("0220123456 ", "space")]
    [InlineData("0220\r\n123456", "carriage return")]
    public void An_id_that_a_workload_could_not_hold_is_refused(string bag, string cause)
    {
        var reply = Send(
            new Call
            {
                Command = new Command
                {
                    Bag = bag,
                    Flight = "F1",
                    Input = "I1",
                },
            }
        );

        Assert.Equal(Refusal.Invalid, reply.Refusal);
        Assert.Contains(cause, reply.Reason);
    }

    [Fact]
    public void A_repeat_is_known_by_its_due_time_on_either_clock()
    {
        static Call Arrival(long floorMs, long wallTicks) =>
            new()
            {
                Key = "scan",
                DueWallTicks = wallTicks,
                Command = new Command
                {
                    Bag = "a",
                    Flight = "F1",
                    Input = "I1",
                    DueMs = floorMs,
                },
            };
        var first = Send(Arrival(1000, 7));

        Assert.Equal(Refusal.None, first.Refusal);
        Assert.Equal(first, Send(Arrival(5000, 7)));
        Assert.Equal(first, Send(Arrival(1000, 8)));
        Assert.Equal(Refusal.KeyReused, Send(Arrival(5000, 8)).Refusal);
    }

    private Reply Send(Call call)
    {
        coordinator.Handle(new Mail { Call = call }, 0, caller: this);
        return Assert.Single(coordinator.TakeCommit().Replies).Reply;
    }
}
