using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>A call that got 503 while an area was away, and is repeated with its key after the opposite call.</summary>
public sealed class RepeatedKeyTests
{
    private static Layout Halls => Pictures.Draw(".....|.....", ".....|.....", "I===O|I===O");

    [Theory]
    [InlineData("Resume", "Pause")]
    [InlineData("Pause", "Resume")]
    [InlineData("Block", "Unblock")]
    [InlineData("Unblock", "Block")]
    public void The_repeat_does_not_undo_the_call_between(string first, string between)
    {
        using var store = new Store(Halls, settings: Store.Live);
        var repeated = new Call { Key = "k", Command = Named(first) };
        store.Call(Named(between));
        store.Engine.TakeAway(0);
        Assert.Equal(Refusal.Unavailable, Send(store, repeated).Refusal);
        Assert.Equal(Refusal.Unavailable, Send(store, repeated).Refusal);
        store.Engine.BringBack(0);
        store.RunFor(10_000);
        Assert.Equal(Refusal.None, store.Call(Named(between)).Refusal);

        Assert.Equal(Refusal.None, Send(store, repeated).Refusal);
        Assert.Equal(Refusal.None, Send(store, repeated).Refusal);

        store.RunFor(10_000);
        Assert.All(store.Areas, area => Assert.Equal(between == "Pause", area.State.IsPaused));
        Assert.Equal(between == "Block" ? [new Cell(2, 2)] : [], store.Blocked);
    }

    private static Command Named(string action) => new() { Action = Enum.Parse<Action>(action), X = 2, Y = 2 };

    private static Reply Send(Store store, Call call)
    {
        Reply? answer = null;
        var coordinator = store.Engine.MachineOf(IEngine.Coordinator);
        coordinator.Handle(new Mail { Call = call }, store.World.NowMs, (Action<Reply>)(reply => answer = reply));
        _ = store.Status;
        store.RunUntil(() => answer is not null);
        return answer!;
    }
}
