using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// One arrival or adoption of a bag, and what the trace did with it. Times are seconds, and infinite until the thing has happened.
/// </summary>
internal sealed class BagVisit(string id, double arrived, Port? input)
{
    public string Id => id;

    public double Arrived => arrived;

    /// <summary>Null for an adopted bag.</summary>
    public Port? Input { get; set; } = input;

    /// <summary>Its rows that adopt, relocate or remove it, and that the trace has yet to carry out.</summary>
    public List<WorkloadRow> ByHand => field ??= [];

    /// <summary>When its first row that removes it takes effect.</summary>
    public double RemovedFrom { get; set; } = double.PositiveInfinity;

    /// <summary>It is taken out of its queue, so the trace has no record of it.</summary>
    public bool NeverEnters { get; set; }

    /// <summary>When a person lifted it off the grid for good.</summary>
    public double Lifted { get; set; } = double.PositiveInfinity;

    /// <summary>The bag's next arrival, if it comes again.</summary>
    public BagVisit? Next { get; set; }

    /// <summary>The bag before it in its input's queue.</summary>
    public BagVisit? Ahead { get; set; }

    public double Entered { get; set; } = double.PositiveInfinity;

    public double Left { get; set; } = double.PositiveInfinity;

    /// <summary>When the request that it served was made.</summary>
    public double Requested { get; set; } = double.PositiveInfinity;

    /// <summary>The request that it served: 7 stands for R7, and 0 for none.</summary>
    public long Request { get; set; }

    /// <summary>As far as <see cref="ServiceBook"/> has followed the rows.</summary>
    public string Flight { get; set; } = "";

    public int Steps { get; set; }

    public Port? Output { get; set; }

    public Cell Cell { get; set; }

    /// <summary>As far as <see cref="ServiceBook"/> has followed the rows.</summary>
    public int Deck { get; set; }

    /// <summary>When its loading or its last move ended.</summary>
    public double AtRestSince { get; set; }

    /// <summary>Its entry in <see cref="CellUses"/> for the cell that it stands on.</summary>
    public int CellUse { get; set; }

    /// <summary>
    /// Whether its unloading has begun or it is removed, as far as <see cref="ServiceBook"/> has followed the rows.
    /// </summary>
    public bool IsTaken { get; set; }

    public bool HasBeenStored { get; set; }

    public bool HasEntered => double.IsFinite(Entered);

    public bool HasLeft => double.IsFinite(Left);

    public bool HasGone => HasLeft || NeverEnters || double.IsFinite(Lifted);

    /// <summary>When it entered, or was removed from its queue.</summary>
    public double LeftQueue => NeverEnters ? RemovedFrom : Entered;

    /// <summary>When it was unloaded or lifted.</summary>
    public double LeftGrid => Math.Min(Left, Lifted);

    public override string ToString() => $"bag {id}";
}
