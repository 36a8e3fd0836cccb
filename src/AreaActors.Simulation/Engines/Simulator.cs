using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Simulation.Engines;

/// <summary>
/// Plays a workload to an engine under a virtual clock. A row is sent only when the one before has been answered, so rows take
/// effect in sequence whatever the engine's network does. At one instant, rows come before the floor's reports.
/// </summary>
internal sealed class Simulator(World world, IEngine engine, IReadOnlyList<WorkloadRow> rows)
{
    private const int ComeAgainRetryMs = 1000;

    // A relocation waits for its bag to come to rest. Only a second one of that bag waits with it.
    private readonly HashSet<string> relocating = [];
    private int nextRow;
    private int nextOvertaker;
    private long nextRowFromMs = long.MinValue;
    private long lastAnswerMs;
    private bool isAwaitingAnswer;
    private string? lastRefusal;

    /// <summary>Called with the number of rows done, after each.</summary>
    public Action<int>? Progress { get; init; }

    /// <summary>
    /// A run is stuck when no row has been answered and no bag has entered or left for this long while work was due.
    /// </summary>
    public long StuckAfterMs { get; init; } = 2 * 3_600_000;

    /// <summary>The latest opening that the run waits for. Until then it is not stuck.</summary>
    public long LastOpeningMs { get; init; } = rows.Max(row => row.NotBeforeMs) ?? long.MinValue;

    /// <summary>Whether the run ended with nothing left to happen, and was not given up as stuck.</summary>
    public bool CameToRest { get; private set; }

    private long NextRowMs =>
        nextRow < rows.Count
        && !isAwaitingAnswer
        && !(rows[nextRow].Kind == RowKind.Relocate && relocating.Contains(rows[nextRow].Bag))
            ? Math.Min(Math.Max(rows[nextRow].TimeMs, nextRowFromMs), NextOvertakerMs)
            : Machine.Never;

    private long NextEventMs => Math.Min(NextRowMs, Math.Min(world.Floor.NextReportMs, engine.NextDueMs));

    /// <summary>The time of the row that the run may be waiting for.</summary>
    private long LatestRowAheadMs =>
        NextOvertakerMs != Machine.Never ? NextOvertakerMs
        : nextRow < rows.Count ? rows[nextRow].TimeMs
        : long.MinValue;

    private long NextOvertakerMs =>
        lastRefusal is not null && nextOvertaker < rows.Count ? rows[nextOvertaker].TimeMs : Machine.Never;

    /// <returns>What is stuck and why, one sentence each. Empty if all the work was done.</returns>
    public IReadOnlyList<string> Run(CancellationToken cancellation = default)
    {
        Play(until: () => false, cancellation);
        return FindStuck();
    }

    /// <summary>Plays until nothing is left to happen, the run is stuck, or a condition holds after the last row.</summary>
    /// <returns>Whether the condition ended it.</returns>
    public bool Play(Func<bool> until, CancellationToken cancellation)
    {
        for (var nextMs = NextEventMs; nextMs != Machine.Never && !IsStuckBy(nextMs); nextMs = NextEventMs)
        {
            if (nextRow == rows.Count && until())
            {
                return true;
            }

            cancellation.ThrowIfCancellationRequested();
            world.NowMs = Math.Max(world.NowMs, nextMs);
            while (NextRowMs <= world.NowMs)
            {
                SubmitNext();
                engine.Settle();
            }

            world.Floor.ReportUpTo(world.NowMs);
            engine.Settle();
            engine.FireDue();
            engine.Settle();
        }

        CameToRest = Math.Min(world.Floor.NextReportMs, engine.NextDueMs) == Machine.Never;
        return false;
    }

    public IEnumerable<string> UnansweredRow() =>
        nextRow < rows.Count
            ?
            [
                $"The row on line {rows[nextRow].Line} of the workload never took effect. {lastRefusal ?? "The store did not answer it."}",
            ]
            : [];

    private void SubmitNext()
    {
        isAwaitingAnswer = true;
        var overtakes = NextOvertakerMs <= world.NowMs;
        var row = rows[overtakes ? nextOvertaker : nextRow];
        if (row.Kind != RowKind.Relocate)
        {
            engine.Submit(row.ToCommand(), overtakes ? Overtaken : Answered);
            return;
        }

        relocating.Add(row.Bag);
        engine.Submit(row.ToCommand(), _ => relocating.Remove(row.Bag));
        Answered(new Reply());
    }

    private bool IsStuckBy(long nextMs) =>
        nextMs - StuckAfterMs > Math.Max(Math.Max(lastAnswerMs, world.Floor.LastPortUseMs), Math.Max(LatestRowAheadMs, LastOpeningMs));

    /// <summary>
    /// A bag that comes again before it has left must wait. So must all later rows, except blocks, pauses, their ends and
    /// releases. A release is sent again in its turn, since it may have overtaken its own hold.
    /// </summary>
    private void Answered(Reply reply)
    {
        isAwaitingAnswer = false;
        if (reply.Refusal != Refusal.None && (rows[nextRow].Kind == RowKind.Arrive || reply.Bag is { Stage: BagStage.Removed }))
        {
            (nextRowFromMs, lastRefusal) = (world.NowMs + ComeAgainRetryMs, reply.Reason);
            FindOvertaker(Math.Max(nextOvertaker, nextRow));
            return;
        }

        (lastAnswerMs, lastRefusal) = (world.NowMs, null);
        do
        {
            nextRow++;
        } while (nextRow < nextOvertaker && MayOvertake(rows[nextRow]) && rows[nextRow].Kind != RowKind.Release);

        Progress?.Invoke(nextRow);
    }

    private void Overtaken(Reply reply)
    {
        (isAwaitingAnswer, lastAnswerMs) = (false, world.NowMs);
        FindOvertaker(nextOvertaker + 1);
    }

    private void FindOvertaker(int from)
    {
        for (nextOvertaker = from; nextOvertaker < rows.Count && !MayOvertake(rows[nextOvertaker]);)
        {
            nextOvertaker++;
        }
    }

    private static bool MayOvertake(WorkloadRow row) =>
        row.Kind is RowKind.Block or RowKind.Unblock or RowKind.Pause or RowKind.Resume or RowKind.Release;

    private List<string> FindStuck()
    {
        var stuck = UnansweredRow().ToList();
        var status = engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Status }).Status;
        if (status.Queued + status.OpenRequests > 0)
        {
            stuck.Add($"{status.Queued} bags are still queued, and {status.OpenRequests} requests are still open.");
            for (var area = 0; area < world.Layout.Areas.Count; area++)
            {
                stuck.AddRange(engine.Ask(area, new Query { Topic = Query.Types.Kind.Area }).Area.Waiting);
            }

            stuck.AddRange(engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Waits }).Status.Waiting);
            foreach (var request in status.Open)
            {
                var wanted = request.Bag.Length > 0 ? $"bag {request.Bag}" : $"flight {request.Flight}";
                stuck.Add($"R{request.Id}, for {wanted}, has {request.DeliveredCount} of its {request.Owed} bags.");
            }
        }

        return stuck;
    }
}
