namespace AreaActors.Simulation.Conformance;

/// <summary>A rule of the floor interface. Users' tests compare the names, so those must not change.</summary>
internal sealed record FloorRule(string Name, string Text)
{
    public static FloorRule ReturnQuickly { get; } = new("return-quickly", "Release must not wait for the shuttles.");

    public static FloorRule CarryOut { get; } = new("carry-out", "Carry each order out, and report it over.");

    public static FloorRule TrueReports { get; } =
        new("true-reports", "A report names a released order, a cell on its way, and times from the store's clock.");

    public static FloorRule OnlyOnce { get; } = new("only-once", "Never carry an order out twice.");

    public static FloorRule RepeatReports { get; } =
        new("repeat-reports", "While an order is still open, send its latest report again.");

    public static FloorRule OutlastRestarts { get; } =
        new("outlast-restarts", "Keep reports while the store is away, and send them when it is back.");

    public static FloorRule IgnoreSettled { get; } = new("ignore-settled", "Ignore an order below SettledBelow.");

    public static FloorRule IdsByArea { get; } = new("ids-by-area", "Tell orders apart by area and id.");

    public static FloorRule Convoys { get; } = new("convoys", "A convoy's moves start together, and none outruns the one ahead.");

    public static FloorRule Blocks { get; } =
        new("blocks", "Refuse whatever would touch a cell from its block until its unblock.");
}

/// <summary>A broken rule, and what showed it.</summary>
internal sealed record Breach(FloorRule Rule, string Evidence)
{
    public override string ToString() => $"The floor broke the rule {Rule.Name}: {Rule.Text} {Evidence}";
}
