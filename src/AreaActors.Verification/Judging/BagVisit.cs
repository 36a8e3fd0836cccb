using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// One arrival of a bag, and what the trace did with it. Times are seconds, and infinite until the thing has happened.
/// </summary>
internal sealed class BagVisit(string id, double arrived, Port input)
{
    public string Id => id;

    public double Arrived => arrived;

    public Port Input => input;

    /// <summary>The bag's next arrival, if it comes again.</summary>
    public BagVisit? Next { get; set; }

    /// <summary>The bag before it in its input's queue.</summary>
    public BagVisit? Ahead { get; init; }

    public double Entered { get; set; } = double.PositiveInfinity;

    public double Left { get; set; } = double.PositiveInfinity;

    /// <summary>When the request that it served was made.</summary>
    public double Requested { get; set; } = double.PositiveInfinity;

    public Port? Output { get; set; }

    public Cell Cell { get; set; }

    /// <summary>When its loading or its last move ended.</summary>
    public double AtRestSince { get; set; }

    /// <summary>Its entry in <see cref="CellUses"/> for the cell that it stands on.</summary>
    public int CellUse { get; set; }

    public bool HasBeenStored { get; set; }

    public bool HasEntered => double.IsFinite(Entered);

    public bool HasLeft => double.IsFinite(Left);

    public override string ToString() => $"bag {id}";
}
