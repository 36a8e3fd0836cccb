using AreaActors.Planning.Text;

namespace AreaActors.Verification.Judging;

/// <summary>
/// A run in numbers, from its layout, workload and trace alone. docs/files.md defines each. "Per bag" is for each bag that left.
/// </summary>
internal sealed record Figures
{
    public int BagsIn { get; init; }

    public int BagsOut { get; init; }

    public long Steps { get; init; }

    public int Moves { get; init; }

    public double StepsPerBag { get; init; }

    /// <summary>The most bags on the grid at once.</summary>
    public int PeakStored { get; init; }

    /// <summary>The most bags waiting at once, over all inputs together.</summary>
    public int MaxInputQueue { get; init; }

    public double LongestLaneStandSeconds { get; init; }

    public required Percentiles InputWaitSeconds { get; init; }

    /// <summary>From a request to its first bag leaving.</summary>
    public required Percentiles FirstBagSeconds { get; init; }

    /// <summary>From a request to its last bag leaving.</summary>
    public required Percentiles RequestSeconds { get; init; }

    /// <summary>The same for the requests with a priority above 0, if there are any.</summary>
    public Percentiles? PriorityRequestSeconds { get; init; }

    /// <summary>From a sequence's first request to its last bag leaving, if there are any sequences.</summary>
    public Percentiles? SequenceSeconds { get; init; }

    /// <summary>Between one bag of a sequence leaving and the next.</summary>
    public Percentiles? SequenceGapSeconds { get; init; }

    /// <summary>From the clear rows of one time until their cells are all empty at once.</summary>
    public Percentiles? ClearSeconds { get; init; }

    /// <summary>A lower bound for any planner whose bags stay as long as these did.</summary>
    public double FloorStepsPerBag { get; init; }

    /// <summary>The most bags that entered by an input in any 3,600 s.</summary>
    public int BagsInBusiestHour { get; init; }

    /// <summary>The most bags that left in any 3,600 s.</summary>
    public int BagsOutBusiestHour { get; init; }

    /// <summary>Requests that are still owed a bag at the end.</summary>
    public int UnfinishedRequests { get; init; }

    public int BagsStillOwed { get; init; }

    public int BagsStillQueued { get; init; }

    /// <summary>Bags that are in the store or in a queue at the end, and are owed to nobody.</summary>
    public int BagsNeverAsked { get; init; }

    /// <summary>Only the bags that leave within the measuring window count, and only their moves within it.</summary>
    public double PaperStepsPerBag { get; init; }

    /// <summary>Steps of a bag not yet asked for, until it first rests on a storage cell.</summary>
    public long StoringSteps { get; init; }

    /// <summary>Steps of a stored bag not yet asked for.</summary>
    public long MakingWaySteps { get; init; }

    /// <summary>Steps of a bag from when the request that it served was made.</summary>
    public long DeliveringSteps { get; init; }

    /// <summary>Each move has one start and one stop, and both are counted.</summary>
    public long StartsAndStops { get; init; }

    /// <summary>Steps from one area into the next.</summary>
    public long PushesAcrossBorders { get; init; }

    public int Capacity { get; init; }

    public int Cells { get; init; }

    /// <summary>Capacity over cells, from 0 to 1.</summary>
    public double Density { get; init; }

    public double FloorAreaSquareMetres { get; init; }

    public double Metres { get; init; }

    /// <summary>By each move's speed and length, and the layout's mass, friction and recovery.</summary>
    public double DrivenJoules { get; init; }

    /// <summary>By the paper's estimate of 0.2 kJ a step for 200 kg.</summary>
    public double EnergyKwh { get; init; }

    /// <summary>What the paper's conveyor takes in the same time: 500 kWh a day, for one day at least.</summary>
    public double ConveyorKwh { get; init; }

    /// <summary>False if no request was owed a bag. The request times are then 0, which measures nothing.</summary>
    internal bool HasRequestTimes => BagsOut + UnfinishedRequests > 0;

    /// <summary>The work that is left at the end, in words, or null if there is none.</summary>
    internal string? Unserved =>
        UnfinishedRequests + BagsStillQueued == 0
            ? null
            : $"{Wording.Count(UnfinishedRequests, "request")} unfinished, {Wording.Count(BagsStillOwed, "bag")} still owed, "
                + $"{Wording.Count(BagsStillQueued, "bag")} still queued";

    /// <summary>The store went on working after the trace's end, so what is unserved is only open.</summary>
    internal bool IsCut { get; init; }

    internal double DrivenKwh => DrivenJoules / 3_600_000;

    public IReadOnlyList<PortUse> Inputs { get; init; } = [];

    public IReadOnlyList<PortUse> Outputs { get; init; } = [];
}

internal sealed record Percentiles(double P50, double P95, double Max);

/// <summary>
/// The bags that a port handled, and the share of the run, from 0 to 1, that it spent loading or unloading them.
/// </summary>
internal sealed record PortUse(string Id, int Bags, double BusyShare);
