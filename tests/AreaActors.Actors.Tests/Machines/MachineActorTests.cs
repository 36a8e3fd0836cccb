using Akka.Actor;
using Akka.Persistence;
using AreaActors.Actors.Machines;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Tests;

public sealed class MachineActorTests : ActorTest
{
    private static readonly MachineId FirstArea = new(0);

    [Fact]
    public async Task A_call_is_answered_only_after_its_write_and_calls_that_come_meanwhile_share_the_next()
    {
        await Rig.StartAsync(Sys, MachineId.Coordinator);
        var (begun, allowed) = (new TaskCompletionSource(), new TaskCompletionSource<bool>());
        await Journal.OnWrite.FailIf(_ =>
        {
            begun.TrySetResult();
            return allowed.Task;
        });

        Rig[MachineId.Coordinator].Tell(Rig.Arrive("first"), TestActor);
        await begun.Task;
        for (var i = 0; i < 20; i++)
        {
            Rig[MachineId.Coordinator].Tell(Rig.Arrive($"B{i}"), TestActor);
        }

        await ExpectNoMsgAsync(TimeSpan.FromMilliseconds(300));
        Assert.DoesNotContain(Rig.Commits, made => made.Commit.Packets.Count > 0);
        allowed.SetResult(false);

        Assert.Equal("first", (await ExpectMsgAsync<Reply>()).Bag.Id);
        for (var i = 0; i < 20; i++)
        {
            Assert.Equal($"B{i}", (await ExpectMsgAsync<Reply>()).Bag.Id);
        }

        Assert.InRange(Rig.Commits.Count(made => made.Commit.Replies.Count > 0), 2, 5);
    }

    [Theory]
    [InlineData("fails")]
    [InlineData("rejects")]
    public async Task The_coordinator_forgets_a_call_that_the_journal_did_not_take(string how)
    {
        await Rig.StartAsync(Sys, MachineId.Coordinator);
        await (how == "fails" ? Journal.OnWrite.Fail() : Journal.OnWrite.Reject());

        Rig[MachineId.Coordinator].Tell(Rig.Arrive("lost"), TestActor);
        await ExpectMsgAsync<Away>();
        await Journal.OnWrite.Pass();

        Assert.Equal(0, (await Rig.StatusAsync()).Queued);
        Assert.Equal(FailureKind.Journal, Rig.Failures.First().Kind);
        Assert.Equal("lost", (await Rig.AskAsync(Rig.Arrive("lost"))).Bag.Id);
    }

    [Theory]
    [InlineData("fails")]
    [InlineData("rejects")]
    public async Task An_area_releases_nothing_while_its_journal_refuses_and_carries_on_afterwards(string how)
    {
        await Rig.StartAsync(Sys);
        Func<IPersistentRepresentation, bool> isArea = row => row.PersistenceId == FirstArea.PersistenceId;
        await (how == "fails" ? Journal.OnWrite.FailIf(isArea) : Journal.OnWrite.RejectIf(isArea));

        await Rig.AskAsync(Rig.Arrive("B1"));
        await Wait.UntilAsync(() => Rig.Failures.Count >= 3);
        Assert.Empty(Rig.Released);

        await Journal.OnWrite.Pass();
        await Wait.UntilAsync(async () => (await Rig.StatusAsync()).Stored == 1);
        Assert.Single(Rig.Released.Where(order => order.Action == FloorAction.Load).Distinct());
    }

    [Fact]
    public async Task An_actor_whose_recovery_fails_tries_again()
    {
        await Journal.OnWrite.Pass();
        await Rig.StartAsync(Sys, MachineId.Coordinator);
        await Rig.AskAsync(Rig.Arrive("B1"));
        await Journal.OnRecovery.Fail();
        Rig.DiesAfterActing = (_, _) => Rig.Activations.Count == 1;

        Rig[MachineId.Coordinator].Tell(Rig.Arrive("B2"), TestActor);
        await Wait.UntilAsync(() => Rig.Failures.Count >= 2);
        await Journal.OnRecovery.Pass();

        Assert.Equal(2, (await Rig.StatusAsync()).Queued);
    }

    [Fact]
    public async Task A_call_that_came_during_a_recovery_that_fails_is_told_so()
    {
        await Rig.StartAsync(Sys, MachineId.Coordinator);
        var release = new TaskCompletionSource<bool>();
        await Journal.OnRecovery.FailIf(_ => release.Task);
        var actor = Sys.ActorOf(Props.Create<MachineActor>(MachineId.Coordinator, Rig, new OwnWrites()));

        var answer = actor.Ask<object>(Rig.Arrive("B1"), Wait.Timeout);
        await actor.Ask<ActorIdentity>(new Identify(null), Wait.Timeout);
        release.SetResult(true);

        Assert.IsType<Away>(await answer);
    }

    [Fact]
    public async Task A_machine_that_throws_is_reported_and_restarted_from_its_journal()
    {
        await Rig.StartAsync(Sys, MachineId.Coordinator);
        await Rig.AskAsync(Rig.Arrive("B1"));

        Rig[MachineId.Coordinator]
            .Tell(
                new Mail
                {
                    Packet = new Packet { FirstNote = 1, Notes = { new Note { Loaded = "never came" } } },
                },
                TestActor
            );
        await Wait.UntilAsync(() => Rig.Activations.Count == 2);

        Assert.Equal(FailureKind.Machine, Assert.Single(Rig.Failures).Kind);
        Assert.Equal(1, (await Rig.StatusAsync()).Queued);
    }

    [Fact]
    public async Task An_unanswered_note_is_sent_again_with_no_message_to_prompt_it()
    {
        using var rig = new Rig(speed: 1);
        await rig.StartAsync(Sys, MachineId.Coordinator);
        await rig.AskAsync(Rig.Arrive("B1"));

        IEnumerable<Commit> Sends() =>
            rig.Commits.Select(made => made.Commit).Where(commit => commit.Packets.Any(packet => packet.Notes.Count > 0));
        await Wait.UntilAsync(() => Sends().Count() >= 3);
        Assert.Single(Sends().Take(3), commit => commit.Entry is not null);
    }

    [Fact]
    public async Task An_announcement_that_nobody_waits_for_is_still_written()
    {
        await Rig.StartAsync(Sys);
        await Rig.AskAsync(Rig.Arrive("B1"));

        await Wait.UntilAsync(() => Rig.Commits.Any(made => made.Commit.Entry?.LastAnnouncement == 2));
    }
}
