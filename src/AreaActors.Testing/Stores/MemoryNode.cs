using AreaActors.Actors;
using AreaActors.Actors.Api;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Simulation.Faults;
using AreaActors.Testing.Time;

namespace AreaActors.Testing.Stores;

/// <summary>
/// Takes what the real <see cref="ShuttleStore"/> sends to a test's machines. Like a live node, it sends each once.
/// </summary>
internal sealed class MemoryNode(TestRun run) : IStoreNode
{
    /// <summary>Each answer takes a moment, or a host that polls without a pause would stop the clock.</summary>
    private const int AnswerMs = 10;

    private readonly Scheduler scheduler = run.Scheduler;
    private readonly HashSet<string> acknowledgedKeys = [];
    private long databaseAwayUntilMs;
    private int answersToLose;

    public Layout Layout => run.World.Layout;

    public long NowMs => run.World.NowMs;

    public bool IsRunning => true;

    public TimeProvider Time => run.Time;

    public string? Failure => null;

    private bool IsDatabaseAway => NowMs < databaseAwayUntilMs;

    public void LoseNextAnswer() => scheduler.Exclusively(() => answersToLose++);

    /// <summary>No machine can write or recover meanwhile.</summary>
    public void TakeDatabaseAway(long spanMs)
    {
        scheduler.Exclusively(() => databaseAwayUntilMs = Math.Max(databaseAwayUntilMs, NowMs + spanMs));
        run.TakeAway(MachineId.All(Layout), spanMs);
    }

    public long ToFloorMs(DateTimeOffset wallTime) => run.Clock.ToFloorMs(wallTime);

    public DateTimeOffset ToWallTime(long floorMs) => run.Clock.ToWallTime(floorMs);

    public Task<StoreResult<Reply>> CallAsync(Call call, CancellationToken cancellation) =>
        AskAsync(MachineId.Coordinator, new Mail { Call = call }, Describe(call.Command), cancellation);

    public Task<StoreResult<Reply>> AskCoordinatorAsync(Query query, CancellationToken cancellation = default) =>
        AskAsync(MachineId.Coordinator, new Mail { Query = query }, $"look up {query.Topic}".ToLowerInvariant(), cancellation);

    public Task<StoreResult<Reply>> CheckInAsync(CheckIn checkIn, CancellationToken cancellation = default) =>
        AskAsync(MachineId.Coordinator, new Mail { CheckIn = checkIn }, "check in", cancellation);

    public Task<StoreResult<Reply>> AskAreaAsync(int area, Query query, CancellationToken cancellation = default) =>
        AskAsync(new MachineId(area), new Mail { Query = query }, $"look into area {Layout.Areas[area].Id}", cancellation);

    public Task<Refusal?> ReportAsync(int area, IReadOnlyList<FloorReport> reports, CancellationToken cancellation = default) =>
        Task.FromResult<Refusal?>(new Refusal(RefusalKind.Conflict, "A test's store drives its floor itself."));

    /// <summary>No controller takes its orders, so there is never news for one.</summary>
    public Task NextReleaseAsync() => new TaskCompletionSource().Task;

    public IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after, CancellationToken cancellation) =>
        run.Events.ReadAsync(after, cancellation);

    public Task<bool> HasReachedEventAsync(long number, CancellationToken cancellation)
    {
        run.Events.RequireReached(number);
        return Task.FromResult(!IsDatabaseAway);
    }

    public Task<IReadOnlyList<AreaOwner>> GetOwnersAsync(CancellationToken cancellation = default) =>
        Task.FromResult<IReadOnlyList<AreaOwner>>([
            .. Layout.Areas.Select((area, index) => new AreaOwner(area.Id, HasOwner(index) ? "local" : null)),
        ]);

    public Task<StoreHealth> CheckHealthAsync(CancellationToken cancellation = default) =>
        Task.FromResult(
            new StoreHealth(
                IsDatabaseAway ? Unanswered.DatabaseAway.Refusal!.Reason : null,
                HasOwner(MachineId.Coordinator.Area),
                [.. Layout.Areas.Where((_, index) => !HasOwner(index)).Select(area => area.Id)]
            )
        );

    /// <summary>Names a call in the names of its faults.</summary>
    private static string Describe(Command command)
    {
        var verb = command.Action == Command.Types.Kind.Arrive ? "store" : $"{command.Action}".ToLowerInvariant();
        var subject =
            command.Request > 0
                ? RequestNames.Of(command.Request)
                : Array.Find([command.Bag, command.Flight, command.Sequence, command.Area], name => name.Length > 0)
                    ?? (command.X > 0 ? $"{command.Cell}" : "the store");
        return $"{verb} {subject}";
    }

    private bool HasOwner(int machine) => run.Engine.SeatOf(machine).HasOwner;

    private Task<StoreResult<Reply>> AskAsync(MachineId id, Mail mail, string about, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested
            ? Task.FromCanceled<StoreResult<Reply>>(cancellation)
            : scheduler.Await(() => Send(id, mail, about).WaitAsync(cancellation));

    private Task<StoreResult<Reply>> Send(MachineId id, Mail mail, string about)
    {
        var answer = new TaskCompletionSource<StoreResult<Reply>>();
        void AnswerAfter(long delayMs, StoreResult<Reply> result) => scheduler.After(delayMs, () =>
            {
                if (!answer.Task.IsCompleted)
                {
                    scheduler.OpenCalls--;
                    answer.SetResult(result);
                }
            });

        scheduler.OpenCalls++;
        if (IsDatabaseAway)
        {
            AnswerAfter(AnswerMs, Unanswered.DatabaseAway);
            return answer.Task;
        }

        var isLost = mail.Call is not null && answersToLose > 0;
        if (mail.Call is { } call)
        {
            answersToLose -= isLost ? 1 : 0;
            run.Audit.Calls.Made(call);
            scheduler.BusyUntil(NowMs);
        }

        var isHeard = false;
        void Hear(Reply reply)
        {
            if (!isHeard && !isLost)
            {
                isHeard = true;
                CheckJournalled(mail.Call, reply);
                AnswerAfter(AnswerMs, PublicForms.ToResult(reply));
            }
        }

        run.Engine.Send(FaultyNetwork.Caller, id.Area, mail, Hear, about);
        AnswerAfter(VirtualTime.MsOf(run.Settings.CallTimeout), Unanswered.By(id, mail, Layout));
        return answer.Task;
    }

    private void CheckJournalled(Call? call, Reply reply)
    {
        if (
            call is not null
            && reply.Refusal == Reply.Types.Kind.None
            && (call.Key.Length == 0 || acknowledgedKeys.Add(call.Key))
        )
        {
            run.Audit.Calls.Answered(call, reply, earlier: null);
        }
    }
}
