namespace AreaActors.Vda5050.Sites;

internal enum BayKind
{
    /// <summary>Between the road and an input. An empty vehicle waits here for a bag.</summary>
    Gate,

    /// <summary>Between an output and the road.</summary>
    Exit,

    /// <summary>Just before a gate, so that its next vehicle has not far to go.</summary>
    Stand,
    Charger,

    /// <summary>A row of vehicles. The last one in is the first out.</summary>
    Parking,
}

/// <summary>A dead end off a loop's road.</summary>
/// <param name="kind">What it is for.</param>
/// <param name="mouth">The index of the road's spot that leads to it.</param>
/// <param name="spots">From the road inward.</param>
internal sealed class Bay(BayKind kind, int mouth, Spot[] spots)
{
    public BayKind Kind => kind;

    public int Mouth => mouth;

    public Spot[] Spots => spots;

    /// <summary>The spot next to the road.</summary>
    public Spot Front => spots[0];
}
