namespace AreaActors.Planning.Layouts;

/// <summary>Makes the smallest layout of a kind that holds a capacity.</summary>
internal static class LayoutMaker
{
    private const int BufferRoadRow = 4;

    /// <summary>
    /// The tallest grid that is at least as long as the aspect asks, and no longer than the capacity and the ports need.
    /// </summary>
    public static Layout Make(LayoutWish wish)
    {
        wish.Check();
        var leastHeight = LeastHeight(wish);
        var height = Math.Clamp((int)Math.Sqrt(wish.Capacity / wish.Aspect), leastHeight, LayoutReader.MostRows);
        var width = LeastWidth(wish, height);
        while (
            height < LayoutReader.MostRows
            && LeastWidth(wish, height + 1) is var narrower
            && narrower >= wish.Aspect * (height + 1)
        )
        {
            (width, height) = (narrower, height + 1);
        }

        // Where the ports set the width, more rows only add places that nobody asked for.
        while (height > leastHeight && Holds(wish, width, height - 1))
        {
            height--;
        }

        return Build(wish, width, height);
    }

    /// <summary>
    /// A row of equal areas for measuring scale: each is 31 by 14 with an input and an output,
    /// and has 390 storage cells, 13 of them its reserve.
    /// </summary>
    public static Layout Strip(int areas)
    {
        var wish = new LayoutWish(LayoutKind.SameSide, 1, 1, areas, areas) { Name = $"strip-{areas}" };
        wish.Check();
        return Build(wish, 31 * areas, 14);
    }

    /// <summary>So many copies of a made layout side by side, each a deck. Areas and ports are numbered through them.</summary>
    public static Layout Stack(Layout deck, int decks, string? name = null)
    {
        CheckSize((long)deck.Width * decks, deck.Height);
        var shifts = Enumerable.Range(0, decks).Select(index => index * deck.Width).ToList();
        List<Port> Ports(string prefix, IReadOnlyList<Port> ports) =>
            [
                .. shifts
                    .SelectMany(shift => ports.Select(port => port.Cell with { X = port.Cell.X + shift }))
                    .Select((cell, i) => new Port($"{prefix}{i + 1}", cell)),
            ];
        return new LayoutBuilder
        {
            Name = name ?? $"{deck.Name}-{decks}-decks",
            Width = deck.Width * decks,
            Height = deck.Height,
            Decks = [.. shifts.Select((shift, i) => new DeckSpan($"D{i + 1}", shift + 1, shift + deck.Width))],
            Areas =
            [
                .. shifts
                    .SelectMany(shift => deck.Areas.Select(area => (From: area.FromX + shift, To: area.ToX + shift)))
                    .Select((span, i) => new AreaSpan($"A{i + 1}", span.From, span.To)),
            ],
            Inputs = Ports("I", deck.Inputs),
            Outputs = Ports("O", deck.Outputs),
            LaneRows = [.. deck.LaneRows],
            LaneColumns = [.. shifts.SelectMany(shift => deck.LaneColumns.Select(x => x + shift))],
            Obstacles = [.. shifts.SelectMany(shift => deck.Obstacles.Select(cell => cell with { X = cell.X + shift }))],
        }.WithHardwareOf(deck).Build();
    }

    /// <summary>A made layout with another's cell size, speeds and port times.</summary>
    public static Layout WithHardware(Layout grid, Layout hardware) =>
        new LayoutBuilder
        {
            Name = grid.Name,
            Width = grid.Width,
            Height = grid.Height,
            Areas = [.. grid.Areas],
            Inputs = [.. grid.Inputs],
            Outputs = [.. grid.Outputs],
            LaneRows = [.. grid.LaneRows],
            LaneColumns = [.. grid.LaneColumns],
        }.WithHardwareOf(hardware).Build();

    private static int LeastWidth(LayoutWish wish, int height)
    {
        var width = Math.Max(NarrowestWidth(wish), wish.Capacity / height);

        // Capacity only nearly grows with the width, so close in from below with ever smaller steps.
        for (var step = width / 2; step > 1; step /= 2)
        {
            while (!Holds(wish, width + step, height) && !Holds(wish, width + step - 1, height))
            {
                width += step;
            }
        }

        while (!Holds(wish, width, height))
        {
            width++;
        }

        return width;
    }

    public static int LeastHeight(LayoutWish wish) => wish.BufferRoad ? BufferRoadRow + 2 : 3;

    public static int NarrowestWidth(LayoutWish wish) =>
        wish.Kind switch
        {
            LayoutKind.Roadmap => (ColumnPlan.AisleWidth * Math.Max(wish.Inputs, wish.Outputs)) - 1,
            LayoutKind.SameSide => (2 * wish.Outputs) + wish.Inputs,
            _ => wish.Inputs + wish.Outputs,
        };

    private static bool Holds(LayoutWish wish, int width, int height)
    {
        if (ColumnPlan.Of(wish, width) is not { } plan)
        {
            return false;
        }

        var storageRows = height - LaneRows(wish, height).Length;
        var places = plan.StorageColumns().Select(columns => ((long)columns * storageRows) - (height - 1)).ToList();
        return places.Min() > 0 && places.Sum() >= wish.Capacity;
    }

    public static int[] LaneRows(LayoutWish wish, int height) =>
        wish switch
        {
            { Kind: LayoutKind.SameSide } => [1],
            { BufferRoad: true } => [1, BufferRoadRow, height],
            _ => [1, height],
        };

    private static void CheckSize(long width, int height)
    {
        if (width > LayoutReader.MostColumns || width * height > LayoutReader.MostCells)
        {
            throw new BadInputException(
                $"That needs {width:N0} by {height:N0} cells, "
                    + $"and the limits are {LayoutReader.MostColumns:N0} columns and {LayoutReader.MostCells:N0} cells. Lower the capacity or the aspect."
            );
        }
    }

    private static Layout Build(LayoutWish wish, int width, int height)
    {
        CheckSize(width, height);
        var plan = ColumnPlan.Of(wish, width)!;
        var inputRow = wish.Kind == LayoutKind.SameSide ? 1 : height;
        return new LayoutBuilder
        {
            Name = wish.Name ?? $"{wish.KindName}-1x{wish.Aspect:0.##}",
            Width = width,
            Height = height,
            Areas = [.. plan.AreaEnds.Select((end, i) => new AreaSpan($"A{i + 1}", i == 0 ? 1 : plan.AreaEnds[i - 1] + 1, end))],
            Inputs = [.. plan.InputColumns.Select((x, i) => new Port($"I{i + 1}", new Cell(x, inputRow)))],
            Outputs = [.. plan.OutputColumns.Select((x, i) => new Port($"O{i + 1}", new Cell(x, 1)))],
            LaneRows = LaneRows(wish, height),
            LaneColumns = [.. plan.LaneColumns],
        }.Build();
    }
}
