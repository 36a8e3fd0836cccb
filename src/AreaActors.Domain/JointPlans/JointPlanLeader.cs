using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Kind = AreaActors.Domain.Protocol.JointStep.Types.Kind;

namespace AreaActors.Domain.JointPlans;

/// <summary>
/// What a joint plan is for: to take one of some bags to an output, or else to store the first bag of an input's queue.
/// </summary>
/// <param name="Area">Where the first bag or the input is.</param>
/// <param name="Bags">Empty for a queue.</param>
/// <param name="Output">The only output that will do, or empty for any.</param>
/// <param name="Input">Empty unless it is for a queue.</param>
internal sealed record JointTask(int Area, IReadOnlyList<LedgerBag> Bags, string Output, string Input);

internal enum JointOutcome
{
    UnderWay,

    /// <summary>The bag stands on its output, or the queue has moved.</summary>
    Served,

    /// <summary>There is no plan, it was broken off, or it only cleared the input.</summary>
    NotServed,
}

/// <summary>
/// The coordinator's part in one joint plan. The leader first searches pictures of the areas while they keep working, and then
/// stops only the areas that the plan touches. Nothing here is stored, and safety does not rest on it: each area checks its legs
/// on its own board, and each crossing is an ordinary hand-over. The leader needs no deadline, since an area that has lost its
/// part says so when it is told to keep still.
/// </summary>
internal sealed class JointPlanLeader(
    Machine coordinator,
    Layout layout,
    Presence presence,
    Waits waits,
    long plan,
    JointTask task
)
{
    /// <summary>
    /// How many areas on each side are looked at first. A bag whose output lies farther off goes there window by window.
    /// </summary>
    private const int Reach = 8;

    private readonly SortedSet<int> awaited = [];
    private readonly Dictionary<int, AreaPicture> pictures = [];
    private (int First, int Last) window;
    private JointPlan? found;
    private int[] members = [];
    private Kind stage;
    private bool hasFailed;

    public long WakeAtMs { get; private set; } = Machine.Never;

    /// <summary>The bag that is on its way to the output, once the plan runs.</summary>
    public string? Bag { get; private set; }

    public bool HasStoppedAreas { get; private set; }

    public void Look(int reach = Reach)
    {
        var (first, last) = presence.WorkingAround(task.Area);
        window = (Math.Max(first, task.Area - reach), Math.Min(last, task.Area + reach));
        AskForPictures(Kind.Look, [.. Enumerable.Range(window.First, window.Last - window.First + 1)]);
    }

    public void Answered(int area, JointAnswer answer)
    {
        if (answer.Plan != plan)
        {
            return;
        }

        hasFailed |= answer.Failed && members.Contains(area);
        if (awaited.Remove(area) && answer.Picture is { } picture)
        {
            pictures[area] = picture;
        }
    }

    /// <param name="isWanted">False breaks the plan off.</param>
    public JointOutcome Decide(bool isWanted)
    {
        if (!isWanted || hasFailed || IsOutputBeyondWorkingAreas() || members.Any(presence.IsOutOfService))
        {
            return End(succeeded: false);
        }

        if (awaited.All(presence.IsAway))
        {
            return stage == Kind.Look ? StopTheAreasTouched() : RunNextLeg();
        }

        if (coordinator.NowMs >= WakeAtMs)
        {
            WakeAtMs = coordinator.NowMs + waits.KeepStillMs;
            TellEach(members.Union(awaited).Except(presence.Away), new JointStep { Action = Kind.KeepStill });
        }

        return JointOutcome.UnderWay;
    }

    private bool IsOutputBeyondWorkingAreas() =>
        task.Output.Length > 0
        && layout.AreaAt(layout.OutputsById[task.Output].Cell.X) is var area
        && presence.WorkingAround(task.Area) is var (first, last)
        && (area < first || area > last);

    private JointOutcome StopTheAreasTouched()
    {
        if (JointSearch.Find(layout, task, window, pictures) is { } sketch)
        {
            (members, HasStoppedAreas) = ([.. Enumerable.Range(sketch.FirstArea, sketch.LastArea - sketch.FirstArea + 1)], true);
            AskForPictures(Kind.StandStill, members);
        }
        else if (presence.WorkingAround(task.Area) is var (first, last) && (first < window.First || last > window.Last))
        {
            Look(reach: layout.Areas.Count);
        }
        else
        {
            return End(succeeded: false);
        }

        return JointOutcome.UnderWay;
    }

    private JointOutcome RunNextLeg()
    {
        if (stage == Kind.StandStill && (found = JointSearch.Find(layout, task, window, pictures)) is null)
        {
            return End(succeeded: false);
        }

        (stage, Bag) = (Kind.Run, found!.Bag?.Facts.Id);
        if (found.Legs.TryDequeue(out var leg))
        {
            awaited.Add(leg.Area);
            TellEach([leg.Area], leg.Step);
            return JointOutcome.UnderWay;
        }

        End(succeeded: true);
        if (found.Bag is { } bag && !found.Serves)
        {
            task = task with { Area = bag.Area, Bags = [bag] };
            Look();
            return JointOutcome.UnderWay;
        }

        return found.Serves ? JointOutcome.Served : JointOutcome.NotServed;
    }

    private void AskForPictures(Kind how, int[] areas)
    {
        (stage, WakeAtMs) = (how, coordinator.NowMs + waits.KeepStillMs);
        pictures.Clear();
        awaited.Clear();
        awaited.UnionWith(areas);
        foreach (var area in areas)
        {
            var bags = task.Bags.Where(bag => bag.Area == area).Take(MachineSettings.PageSize).Select(bag => bag.Facts.Id);
            TellEach([area], new JointStep { Action = how, Bags = { bags } });
        }
    }

    private JointOutcome End(bool succeeded)
    {
        TellEach(members, new JointStep { Action = Kind.End, Succeeded = succeeded });
        members = [];
        return JointOutcome.NotServed;
    }

    private void TellEach(IEnumerable<int> areas, JointStep step)
    {
        step.Plan = plan;
        foreach (var area in areas)
        {
            coordinator.Tell(area, new Note { JointStep = step });
        }
    }
}
