using AreaActors.Planning;

namespace AreaActors.Studies.Optimising;

/// <summary>
/// Where a search begins: the given layout, and regular patterns of ports. Small changes alone would seldom lead from one
/// pattern to another.
/// </summary>
internal sealed class FirstSketches(SiteRules rules)
{
    private enum Pattern
    {
        /// <summary>Inputs stand evenly, and each output beside one.</summary>
        AroundInputs,

        /// <summary>Outputs stand evenly, and each input beside one.</summary>
        AroundOutputs,

        /// <summary>Both stand evenly, each by their own number.</summary>
        Spread,

        /// <summary>Outputs stand evenly, with the inputs between them, as in the paper.</summary>
        Between,
    }

    public IEnumerable<Sketch> All(bool withOutages)
    {
        var perDeck = rules.Wishes.MostPorts / rules.Like.DeckCount;
        int[] inputCounts = rules.Wishes.VariesInputs ? [.. Enumerable.Range((perDeck / 2) - 2, 4).Where(count => count > 0)] : [0];
        var arranged =
            from inputs in inputCounts
            from unused in Enumerable.Range(0, 3)
            from pattern in Enum.GetValues<Pattern>()
            select Arrange(pattern, inputs, unused);
        var sketches = arranged.OfType<Sketch>().Prepend(rules.Given);
        return (withOutages ? sketches.SelectMany(WithSpareOutputs) : sketches).SelectMany(WithLanes).Prepend(rules.Given);
    }

    /// <summary>An area with two outputs needs no neighbour when one is out.</summary>
    private static IEnumerable<Sketch> WithSpareOutputs(Sketch sketch) =>
        [sketch, sketch with { Borders = [.. sketch.MidwayBorders.SkipLast(1).Where((_, index) => index % 2 == 1)] }];

    private static IEnumerable<Sketch> WithLanes(Sketch sketch)
    {
        var bare = sketch with { LaneRows = [], LaneColumns = [] };
        var rows = bare with { LaneRows = [.. sketch.Ports.Select(port => port.Cell.Y)] };
        var columns = sketch.Ports.Where(port => port.IsInput).Select(port => port.Cell.X).ToList();
        return [bare, rows, bare with { LaneColumns = [.. columns] }, rows with { LaneColumns = [.. columns] }];
    }

    /// <param name="pattern">How the ports of each deck stand.</param>
    /// <param name="inputs">For each deck, unless it must have more.</param>
    /// <param name="unused">How many ports each deck gets fewer than it could.</param>
    private Sketch? Arrange(Pattern pattern, int inputs, int unused)
    {
        var decks = Enumerable.Range(0, rules.Like.DeckCount).ToList();
        var inputsOf = decks.ConvertAll(deck => Math.Max(inputs, rules.FewestPorts(deck, isInput: true)));
        var outputsOf = decks.ConvertAll(deck => rules.FewestPorts(deck, isInput: false));
        for (var spare = rules.Wishes.MostPorts - inputsOf.Sum() - outputsOf.Sum() - (unused * decks.Count); spare > 0; spare--)
        {
            outputsOf[decks.MaxBy(deck => (double)inputsOf[deck] / outputsOf[deck])]++;
        }

        Sketch? sketch = new() { Ports = rules.Given.Ports.FindAll(port => port.IsPinned) };
        foreach (var deck in decks)
        {
            var (ins, outs, span) = (inputsOf[deck], outputsOf[deck], rules.Like.DecksOrWhole[deck]);
            int Column(double share) => span.FromX + (int)(share * (span.ToX - span.FromX + 1));
            int Even(int index, int count) => Column((index + 0.5) / count);
            int Beside(int index, int count, int hosts) => Even(((2 * index) + 1) * hosts / (2 * count), hosts);

            sketch = pattern switch
            {
                Pattern.AroundInputs => Add(Add(sketch, deck, true, ins, i => Even(i, ins)), deck, false, outs, i => Beside(i, outs, ins)),
                _ => Add(Add(sketch, deck, false, outs, i => Even(i, outs)), deck, true, ins, i => pattern switch
                {
                    Pattern.AroundOutputs => Beside(i, ins, outs),
                    Pattern.Spread => Even(i, ins),
                    _ => Column((i + 1.0) / (ins + 1)),
                }),
            };
        }

        return sketch is null ? null : sketch with { Borders = [.. sketch.MidwayBorders] };
    }

    /// <summary>Gives a deck so many inputs or outputs in all. A pinned one stands in for the place that is nearest to it.</summary>
    private Sketch? Add(Sketch? sketch, int deck, bool isInput, int count, Func<int, int> columnOf)
    {
        var given = rules.Given.Ports.Where(port => port.IsInput == isInput && rules.DeckOf(port) == deck).OrderBy(port => port.Cell.X).ToList();
        var columns = Enumerable.Range(0, count).Select(columnOf).ToList();
        foreach (var pinned in given.Where(port => port.IsPinned))
        {
            columns.Remove(columns.MinBy(x => Math.Abs(x - pinned.Cell.X)));
        }

        var named = given.FindAll(port => port is { IsPinned: false, Id.Length: > 0 });
        foreach (var (index, x) in columns.Index())
        {
            var port = index < named.Count ? named[index] : new SketchPort(isInput, "", given[0].Cell);
            sketch = rules.Place(sketch, port, new Cell(x, port.Cell.Y));
        }

        return sketch;
    }
}
