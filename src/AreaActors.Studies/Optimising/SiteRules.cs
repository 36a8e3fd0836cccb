using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Studies.Optimising;

/// <summary>What a user's site allows.</summary>
/// <param name="Like">The layout whose floor, hardware and least capacity are kept.</param>
/// <param name="MostPorts">Inputs and outputs together.</param>
/// <param name="PortGap">The least steps between two ports.</param>
internal sealed record SiteWishes(Layout Like, int MostPorts, int PortGap)
{
    /// <summary>Ids of the ports that stay where they are.</summary>
    public IReadOnlyList<string> Pinned { get; init; } = [];

    /// <summary>Where ports may stand. If empty, inputs keep to the walls that have inputs now, and so do outputs.</summary>
    public IReadOnlyList<WallStretch> Open { get; init; } = [];

    public IReadOnlyList<WallStretch> Closed { get; init; } = [];

    public bool VariesInputs { get; init; }
}

/// <summary>Says where a port may stand, and turns a sketch into a layout if it keeps every wish.</summary>
internal sealed class SiteRules
{
    private readonly ILookup<int, Cell> inputSites;
    private readonly ILookup<int, Cell> outputSites;
    private readonly int widestArea;

    /// <param name="wishes">The site.</param>
    /// <param name="rows">The days. An output that they name keeps its id and its deck.</param>
    public SiteRules(SiteWishes wishes, IEnumerable<WorkloadRow> rows)
    {
        Wishes = wishes;
        string[] ids = [.. Like.Inputs.Concat(Like.Outputs).Select(port => port.Id)];
        if (wishes.Pinned.FirstOrDefault(id => !ids.Contains(id)) is { } unknown)
        {
            throw new BadInputException($"--pin: the layout has no port {Wording.Quote(unknown)}. {Wording.Suggest(unknown, ids)}");
        }

        var named = rows.Select(row => row.Output).ToHashSet();
        SketchPort Sketched(Port port, bool isInput, bool keepsId) =>
            wishes.Pinned.Contains(port.Id) ? new(isInput, port.Id, port.Cell, true) : new(isInput, keepsId ? port.Id : "", port.Cell);
        Given = new Sketch
        {
            Ports =
            [
                .. Like.Inputs.Select(port => Sketched(port, isInput: true, !wishes.VariesInputs)),
                .. Like.Outputs.Select(port => Sketched(port, isInput: false, named.Contains(port.Id))),
            ],
            Borders = [.. Like.Areas.Select(area => area.ToX)],
            LaneRows = [.. Like.LaneRows],
            LaneColumns = [.. Like.LaneColumns],
        };
        (inputSites, outputSites) = (SitesLike(Like.Inputs), SitesLike(Like.Outputs));

        // An area is the unit of planning and of recovery, so the search must not trade it away for a few places.
        // Each area needs an output, though, so few ports make wide areas.
        CheckThatPortsFit();
        var mostOutputs = wishes.MostPorts - Enumerable.Range(0, Like.DeckCount).Sum(deck => FewestPorts(deck, isInput: true));
        widestArea = 2 * Math.Max(Like.Areas.Max(area => area.ToX - area.FromX + 1), Like.Width / mostOutputs);
    }

    public SiteWishes Wishes { get; }

    public Layout Like => Wishes.Like;

    /// <summary>The layout that the user gave. It may break the wishes.</summary>
    public Sketch Given { get; }

    public int DeckOf(SketchPort port) => Like.DeckAt(port.Cell.X);

    /// <summary>The fewest inputs or outputs that a deck can have.</summary>
    public int FewestPorts(int deck, bool isInput) =>
        Math.Max(1, Given.Ports.Count(port => port.IsInput == isInput && port.Id.Length > 0 && DeckOf(port) == deck));

    public IEnumerable<Cell> Sites(int deck, bool isInput) => (isInput ? inputSites : outputSites)[deck];

    /// <summary>Adds a port at the site of its deck that is nearest to a cell and keeps the gap. Null if there is none.</summary>
    public Sketch? Place(Sketch? sketch, SketchPort port, Cell near) =>
        sketch is null
            ? null
            : Sites(DeckOf(port), port.IsInput)
                .OrderBy(site => site.StepsTo(near))
                .Where(site => sketch.Ports.TrueForAll(other => other.Cell.StepsTo(site) >= Wishes.PortGap))
                .Select(site => sketch with { Ports = sketch.Ports.Add(port with { Cell = site }) })
                .FirstOrDefault();

    /// <summary>Null if the sketch breaks a wish, or is no sound layout.</summary>
    public Layout? Build(Sketch? sketch)
    {
        if (sketch is null || sketch.Ports.Count > Wishes.MostPorts || !sketch.Ports.TrueForAll(port => IsAllowed(sketch, port)))
        {
            return null;
        }

        var areas = AreasOf(sketch);
        if (areas.Exists(area => area.ToX - area.FromX + 1 > widestArea))
        {
            return null;
        }

        try
        {
            var layout = new LayoutBuilder
            {
                Name = $"{Like.Name}-optimised",
                Width = Like.Width,
                Height = Like.Height,
                Decks = [.. Like.Decks],
                Areas = areas,
                Inputs = PortsOf(sketch, isInput: true),
                Outputs = PortsOf(sketch, isInput: false),
                LaneRows = [.. sketch.LaneRows],
                LaneColumns = [.. sketch.LaneColumns],
                Obstacles = [.. Like.Obstacles],
            }.WithHardwareOf(Like).Build();
            return layout.Capacity >= Like.Capacity ? layout : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static Queue<string> FreeIds(string prefix, int count, List<string> taken) =>
        new(Enumerable.Range(1, count + taken.Count).Select(number => $"{prefix}{number}").Except(taken));

    // Two pinned ports stand where the user put them, however close.
    private bool IsAllowed(Sketch sketch, SketchPort port) =>
        port.IsPinned
        || (
            Sites(DeckOf(port), port.IsInput).Contains(port.Cell)
            && sketch.Ports.Count(other => other.Cell.StepsTo(port.Cell) < Wishes.PortGap) == 1
        );

    private ILookup<int, Cell> SitesLike(IReadOnlyList<Port> ports) =>
        (Wishes.Open.Count > 0 ? Wishes.Open : ports.Select(port => new WallStretch(WallStretch.WallOf(Like, port.Cell))).Distinct())
            .SelectMany(stretch => stretch.Cells(Like))
            .Except(Wishes.Closed.SelectMany(stretch => stretch.Cells(Like)).Concat(Like.Obstacles))
            .ToLookup(cell => Like.DeckAt(cell.X));

    private void CheckThatPortsFit()
    {
        var kinds = Enumerable.Range(0, Like.DeckCount).SelectMany(deck => new[] { (Deck: deck, IsInput: true), (Deck: deck, IsInput: false) }).ToList();
        if (kinds.Sum(kind => FewestPorts(kind.Deck, kind.IsInput)) is var fewest && fewest > Wishes.MostPorts)
        {
            throw new BadInputException(
                $"--ports is {Wishes.MostPorts}, but the inputs, the pinned or named outputs and an output for each deck make {fewest}. "
                    + $"Give {fewest} or more{(Wishes.VariesInputs ? "" : ", or add --vary-inputs")}."
            );
        }

        foreach (var (deck, isInput) in kinds.Where(kind => !Sites(kind.Deck, kind.IsInput).Any()))
        {
            if (!Given.Ports.Exists(port => port.IsPinned && port.IsInput == isInput && DeckOf(port) == deck))
            {
                throw new BadInputException(
                    $"No wall is left for an {(isInput ? "input" : "output")}{(Like.Decks.Count > 0 ? $" of deck {Like.Decks[deck].Id}" : "")}. "
                        + "Close less with --no-ports, or open another wall with --wall."
                );
            }
        }
    }

    /// <summary>A border counts only if it leaves an output on both of its sides.</summary>
    private List<AreaSpan> AreasOf(Sketch sketch)
    {
        bool HasOutput(int fromX, int toX) => sketch.Ports.Exists(port => !port.IsInput && port.Cell.X >= fromX && port.Cell.X <= toX);

        var ids = FreeIds("A", sketch.Borders.Count + Like.DeckCount, [.. Like.Decks.Select(deck => deck.Id)]);
        var areas = new List<AreaSpan>();
        foreach (var deck in Like.DecksOrWhole)
        {
            var fromX = deck.FromX;
            foreach (var toX in sketch.Borders)
            {
                if (HasOutput(fromX, toX) && HasOutput(toX + 1, deck.ToX))
                {
                    areas.Add(new AreaSpan(ids.Dequeue(), fromX, toX));
                    fromX = toX + 1;
                }
            }

            areas.Add(new AreaSpan(ids.Dequeue(), fromX, deck.ToX));
        }

        return areas;
    }

    private static List<Port> PortsOf(Sketch sketch, bool isInput)
    {
        var ports = sketch.Ports.Where(port => port.IsInput == isInput).OrderBy(port => (port.Cell.X, port.Cell.Y)).ToList();
        var ids = FreeIds(isInput ? "I" : "O", ports.Count, ports.ConvertAll(port => port.Id));
        return ports.ConvertAll(port => new Port(port.Id.Length > 0 ? port.Id : ids.Dequeue(), port.Cell));
    }
}
