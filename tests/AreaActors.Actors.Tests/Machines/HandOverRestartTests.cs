using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Tests;

public sealed class HandOverRestartTests : ActorTest
{
    // More than the first area holds, so some must cross the border.
    private const int Bags = 17;

    /// <summary>
    /// Every note of a hand-over at both of its ends, with a crash before, during and after the write that records it.
    /// </summary>
    public static TheoryData<string, string, string> Stages()
    {
        var stages = new TheoryData<string, string, string>();
        foreach (var note in new[] { "RoomWanted", "MakeRoom", "RoomReady", "Crossed", "Admit" })
        {
            foreach (var machine in new[] { "area", "coordinator" })
            {
                foreach (var moment in new[] { "unwritten", "written", "acted" })
                {
                    stages.Add(note, machine, moment);
                }
            }
        }

        return stages;
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public async Task A_bag_changes_owner_once_whenever_either_side_crashes(string note, string machine, string moment)
    {
        // Each machine crashes once for telling that note and once for hearing it.
        var crashed = new System.Collections.Concurrent.ConcurrentDictionary<(string, Event.BodyOneofCase), bool>();
        bool IsStage(string id, JournalEntry entry) =>
            id.StartsWith(machine, StringComparison.Ordinal)
            && entry.Events.Any(happened =>
                (happened.Told ?? happened.Heard)?.Note.BodyCase.ToString() == note
                && crashed.TryAdd((id, happened.BodyCase), true)
            );

        await Rig.StartAsync(Sys);
        await Journal.OnWrite.FailIf(row => moment == "unwritten" && IsStage(row.PersistenceId, (JournalEntry)row.Payload));
        Rig.DiesBeforeActing = (id, entry) => moment == "written" && IsStage(id.PersistenceId, entry);
        Rig.DiesAfterActing = (id, entry) => moment == "acted" && IsStage(id.PersistenceId, entry);

        for (var i = 0; i < Bags; i++)
        {
            await Rig.AskAsync(Rig.Arrive($"B{i}"));
        }

        await Wait.UntilAsync(async () => await Rig.StatusAsync() is { Stored: Bags, HandOvers: 0 });
        await Rig.AskAsync(
            new Mail
            {
                Call = new Call
                {
                    Key = "all",
                    Command = new Command { Action = Command.Types.Kind.Request, Flight = "F" },
                },
            }
        );
        await Wait.UntilAsync(async () => await Rig.StatusAsync() is { Delivered: Bags, OpenRequests: 0 });

        Assert.NotEmpty(crashed);
        Assert.True(Rig.Activations.Count > 3);
        TestNode.AssertSound(Scratch.Tiny, Rig.History(), Bags);
    }
}
