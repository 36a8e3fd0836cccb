namespace AreaActors.Planning.Layouts;

/// <summary>A rectangle in metres from a hall's bottom left corner.</summary>
internal sealed record Footprint(double FromX, double FromY, double ToX, double ToY);

/// <summary>Square pillars in rows and columns. The first is the centre of the bottom left one. All lengths are metres.</summary>
internal sealed record PillarGrid((double X, double Y) Spacing, (double X, double Y) First, double Size);

/// <summary>A floor to fill with a store. Its length runs along x, and its bottom wall has the outputs.</summary>
internal sealed record Hall(double Length, double Depth)
{
    /// <summary>A length that misses a cell's edge by less than a micrometre is on it.</summary>
    private const double Slack = 1e-6;

    public PillarGrid? Pillars { get; init; }

    public IReadOnlyList<Footprint> KeptFree { get; init; } = [];

    /// <summary>
    /// As many whole cells as fit, from the bottom left corner. Each cell that a pillar or a free place touches is an obstacle,
    /// and ports move along their wall to avoid those.
    /// </summary>
    /// <param name="wish">The kind and the ports. The hall decides the capacity and the aspect.</param>
    /// <param name="areas">Null for one to each two outputs, so that an area has an output left when one is out.</param>
    /// <param name="hardware">Gives the cell size, speeds and port times.</param>
    public Layout Fill(LayoutWish wish, int? areas, Layout hardware)
    {
        wish.Check();
        var (width, height) = CellsOf(hardware);
        width -= wish.Kind == LayoutKind.Roadmap && width % ColumnPlan.AisleWidth == 1 ? 1 : 0;
        var plan = width >= LayoutMaker.NarrowestWidth(wish) && height >= LayoutMaker.LeastHeight(wish)
            ? ColumnPlan.Of(wish, width)
            : null;
        if (plan is null)
        {
            throw new BadInputException(
                $"The hall has room for {width} by {height} cells, too few for these ports. Give fewer, or a larger hall."
            );
        }

        var obstacles = ObstaclesOf(hardware, width, height);
        var spans = AreasOf(plan, areas ?? Math.Clamp(wish.Outputs / 2, 1, plan.AreaEnds.Length));
        var (taken, obstructed) = (new HashSet<Cell>(obstacles), obstacles.Select(cell => cell.X).ToHashSet());
        var isRoadmap = wish.Kind == LayoutKind.Roadmap;

        // An input's column is a lane, which a pillar would cut.
        Port Place(string id, int x, int y, bool wantsClearColumn)
        {
            var area = spans.Find(span => span.ToX >= x)!;
            var cell = Enumerable.Range(area.FromX, area.ToX - area.FromX + 1)
                .Select(column => new Cell(column, y))
                .Where(cell => !taken.Contains(cell) && (!isRoadmap || plan.LaneColumns.Contains(cell.X)))
                .OrderBy(cell => (wantsClearColumn && obstructed.Contains(cell.X), Math.Abs(cell.X - x)))
                .FirstOrDefault();
            return cell != default && taken.Add(cell)
                ? new Port(id, cell)
                : throw new BadInputException(
                    $"The wall of area {area.Id} has no room for {id}. Give fewer areas or ports, or keep less of it free."
                );
        }

        List<Port> outputs = [.. plan.OutputColumns.Select((x, i) => Place($"O{i + 1}", x, 1, wantsClearColumn: false))];
        var inputRow = wish.Kind == LayoutKind.SameSide ? 1 : height;
        List<Port> inputs = [.. plan.InputColumns.Select((x, i) => Place($"I{i + 1}", x, inputRow, wantsClearColumn: true))];
        return new LayoutBuilder
        {
            Name = wish.Name ?? $"hall-{Length:0.##}x{Depth:0.##}",
            Width = width,
            Height = height,
            Areas = spans,
            Inputs = inputs,
            Outputs = outputs,
            LaneRows = LayoutMaker.LaneRows(wish, height),
            LaneColumns = isRoadmap ? [.. plan.LaneColumns] : [.. inputs.Select(input => input.Cell.X)],
            Obstacles = obstacles,
        }.WithHardwareOf(hardware).Build();
    }

    /// <summary>The whole cells that fit along x and along y.</summary>
    public (int Width, int Height) CellsOf(Layout hardware)
    {
        var (width, height) =
            (Math.Floor((Length + Slack) / hardware.CellWidthMetres), Math.Floor((Depth + Slack) / hardware.CellDepthMetres));
        return width <= LayoutReader.MostColumns && height <= LayoutReader.MostRows && width * height <= LayoutReader.MostCells
            ? ((int)width, (int)height)
            : throw new BadInputException(
                $"The hall has {width:N0} by {height:N0} cells, more than a layout may have. Give its size in metres."
            );
    }

    private static List<AreaSpan> AreasOf(ColumnPlan plan, int count)
    {
        if (count < 1 || count > plan.AreaEnds.Length)
        {
            throw new BadInputException(
                $"The number of areas is {count}. With this kind and these outputs, give 1 to {plan.AreaEnds.Length}."
            );
        }

        int EndOf(int area) => area == 0 ? 0 : plan.AreaEnds[(int)((long)area * plan.AreaEnds.Length / count) - 1];
        return [.. Enumerable.Range(1, count).Select(area => new AreaSpan($"A{area}", EndOf(area - 1) + 1, EndOf(area)))];
    }

    /// <summary>The columns or rows that a stretch of metres overlaps.</summary>
    private static IEnumerable<int> Touched(double from, double to, double cellMetres, int cells)
    {
        var first = (int)Math.Clamp(Math.Floor((from + Slack) / cellMetres), 0, cells);
        var last = (int)Math.Clamp(Math.Ceiling((to - Slack) / cellMetres), first, cells);
        return Enumerable.Range(first + 1, last - first);
    }

    private List<Cell> ObstaclesOf(Layout hardware, int width, int height)
    {
        if (KeptFree.FirstOrDefault(place => place.FromX >= Length || place.FromY >= Depth) is { } outside)
        {
            throw new BadInputException(
                $"The place to keep free from {outside.FromX},{outside.FromY} is outside the hall of {Length} by {Depth} m. "
                    + "Give metres from its bottom left corner."
            );
        }

        var free =
            from place in KeptFree
            from x in Touched(place.FromX, place.ToX, hardware.CellWidthMetres, width)
            from y in Touched(place.FromY, place.ToY, hardware.CellDepthMetres, height)
            select new Cell(x, y);
        return [.. free.Union(PillarCells(hardware, width, height))];
    }

    private IEnumerable<Cell> PillarCells(Layout hardware, int width, int height)
    {
        if (Pillars is not { } grid)
        {
            return [];
        }

        if (grid.Spacing.X < grid.Size + hardware.CellWidthMetres || grid.Spacing.Y < grid.Size + hardware.CellDepthMetres)
        {
            throw new BadInputException("No shuttle fits between the pillars. Give their spacing and their size in metres.");
        }

        // A pillar whose centre is on the far wall is part of that wall.
        IEnumerable<int> Lines(double first, double spacing, double metres, double cellMetres, int cells) =>
            Enumerable.Range(0, cells + 1)
                .Select(index => first + (index * spacing))
                .TakeWhile(centre => centre < metres - Slack)
                .SelectMany(centre => Touched(centre - (grid.Size / 2), centre + (grid.Size / 2), cellMetres, cells));
        return from x in Lines(grid.First.X, grid.Spacing.X, Length, hardware.CellWidthMetres, width)
               from y in Lines(grid.First.Y, grid.Spacing.Y, Depth, hardware.CellDepthMetres, height)
               select new Cell(x, y);
    }
}
