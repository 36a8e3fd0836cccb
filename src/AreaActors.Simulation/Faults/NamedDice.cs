using AreaActors.Planning;
using AreaActors.Simulation.Engines;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Dice that give each possible fault a name, such as <c>lose: the answer to fetch B7 #1</c>, and decide by the seed and that
/// name alone. So a fault stays where it is when others are left out, which is what shrinking a failed run needs.
/// </summary>
/// <param name="world">Names the areas.</param>
/// <param name="kinds">Those that may fire.</param>
/// <param name="seed">Gives the rates too.</param>
/// <param name="only">If given, no other fault fires.</param>
internal sealed class NamedDice(World world, IReadOnlyList<FaultKind> kinds, long seed, IReadOnlySet<string>? only = null)
    : FaultDice(world, kinds, seed, workload: [])
{
    private static readonly string[] KindNames = [.. FaultKinds.All.Select(FaultKinds.NameOf)];

    private readonly Layout layout = world.Layout;
    private readonly long salt = (long)new SeededRandom(seed).NextBits();
    private readonly Dictionary<(FaultKind, Occasion), long> counts = [];
    private readonly OrderedDictionary<string, FaultKind> drawn = [];

    /// <summary>While this is false, no healing fault begins.</summary>
    public bool IsActive { get; set; }

    /// <summary>The names of the faults so far, in order.</summary>
    public IReadOnlyList<string> Drawn => [.. drawn.Keys];

    public override bool Draws(FaultKind kind, Occasion occasion)
    {
        // Nothing between a host and its store sends a call twice. One without a key would take effect twice.
        if (!IsActive || RateOf(kind) == 0 || (kind == FaultKind.Repeat && occasion.From == FaultyNetwork.Caller))
        {
            return false;
        }

        var number =
            occasion.Number > 0 ? occasion.Number : counts[(kind, occasion)] = counts.GetValueOrDefault((kind, occasion)) + 1;
        var name = $"{KindNames[(int)kind]}: {Describe(occasion)} #{number}";
        var own = RandomFor(name);
        if (!own.Chance(RateOf(kind)) || !TryDraw(name, kind))
        {
            return false;
        }

        // What is drawn next is how long the fault lasts, which must follow from its name too.
        Random = own;
        return true;
    }

    public override FaultKind? DrawOneOf(FaultKind[] kinds, Occasion occasion) =>
        IsActive && kinds[RandomFor($"{occasion.From} {occasion.Number}").Next(kinds.Length)] is var kind && Draws(kind, occasion)
            ? kind
            : null;

    public override bool Permits(FaultKind kind, int number) => TryDraw($"{KindNames[(int)kind]} #{number}", kind);

    /// <summary>Each fires once: a write that a crash has lost is made again under the same number.</summary>
    private bool TryDraw(string name, FaultKind kind) => only?.Contains(name) != false && drawn.TryAdd(name, kind);

    /// <summary>By FNV-1a, since a string's own hash differs from process to process.</summary>
    private SeededRandom RandomFor(string name)
    {
        var hash = salt;
        foreach (var letter in name)
        {
            hash = unchecked((hash ^ letter) * 0x100000001B3);
        }

        return new SeededRandom(hash);
    }

    private string Describe(Occasion occasion) =>
        occasion switch
        {
            { From: FaultyNetwork.Floor, To: FaultyNetwork.Floor } => $"bag {occasion.About}",
            _ when occasion.From == occasion.To => $"the write of {NameOf(occasion.From)}",
            { About: "" } => $"the message from {NameOf(occasion.From)} to {NameOf(occasion.To)}",
            { From: FaultyNetwork.Caller } => $"the call to {occasion.About}",
            _ => $"the answer to {occasion.About}",
        };

    private string NameOf(int party) =>
        party switch
        {
            FaultyNetwork.Caller => "an operator",
            FaultyNetwork.Floor => "the floor",
            IEngine.Coordinator => "the coordinator",
            _ => $"area {layout.Areas[party].Id}",
        };
}
