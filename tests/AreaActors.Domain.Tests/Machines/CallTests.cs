using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public class CallTests
{
    private readonly Coordinator coordinator = new(Layout.Paper, new MachineSettings());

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
