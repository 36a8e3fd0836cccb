namespace AreaActors.Planning.Layouts;

/// <summary>
/// Where a kind of layout puts its borders, ports and lanes along a given width. All lists are ascending columns.
/// </summary>
internal sealed record ColumnPlan(int[] AreaEnds, int[] InputColumns, int[] OutputColumns, int[] LaneColumns)
{
    /// <summary>A road with a storage column on either side.</summary>
    public const int AisleWidth = 3;

    /// <summary>Null if the kind cannot have this width.</summary>
    public static ColumnPlan? Of(LayoutWish wish, int width) =>
        wish.Kind switch
        {
            LayoutKind.SameSide => SameSide(wish, width),
            LayoutKind.Opposite => Opposite(wish, width),
            _ => Roadmap(wish, width),
        };

    /// <summary>For each area, its columns that are no lanes.</summary>
    public IEnumerable<int> StorageColumns()
    {
        var (previousEnd, lane) = (0, 0);
        foreach (var end in AreaEnds)
        {
            var columns = end - previousEnd;
            for (; lane < LaneColumns.Length && LaneColumns[lane] <= end; lane++)
            {
                columns--;
            }

            previousEnd = end;
            yield return columns;
        }
    }

    /// <summary>An area for each output, and the inputs evenly between: on the borders, if there is one for each.</summary>
    private static ColumnPlan? SameSide(LayoutWish wish, int width)
    {
        var outputs = Middles(wish.Outputs, width);
        var taken = outputs.ToHashSet();
        var inputs = Ends(wish.Inputs == wish.Outputs ? wish.Inputs : wish.Inputs + 1, width)[..wish.Inputs];
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i] = Math.Max(inputs[i], i == 0 ? 1 : inputs[i - 1] + 1);
            while (taken.Contains(inputs[i]))
            {
                inputs[i]++;
            }
        }

        return inputs[^1] <= width ? new ColumnPlan(Ends(wish.Outputs, width), inputs, outputs, inputs) : null;
    }

    /// <summary>Two outputs share an area and its reserve, if they pair up.</summary>
    private static ColumnPlan Opposite(LayoutWish wish, int width)
    {
        var inputs = Middles(wish.Inputs, width);
        return new ColumnPlan(
            Ends(wish.Outputs % 2 == 0 ? wish.Outputs / 2 : wish.Outputs, width),
            inputs,
            Middles(wish.Outputs, width),
            inputs
        );
    }

    /// <summary>Whole aisles to each area, with ports at the ends of roads. The last aisle may lack its far side.</summary>
    private static ColumnPlan? Roadmap(LayoutWish wish, int width)
    {
        var aisles = (width + 1) / AisleWidth;
        var lastAisles = Ends(Math.Min(wish.Inputs, wish.Outputs), aisles);
        static int RoadOf(int aisle) => (aisle * AisleWidth) - 1;
        int[] Ports(int count)
        {
            var lastPorts = Ends(lastAisles.Length, count);
            return
            [
                .. lastAisles
                    .SelectMany(
                        (last, area) =>
                        {
                            var (aislesBefore, portsBefore) = area == 0 ? (0, 0) : (lastAisles[area - 1], lastPorts[area - 1]);
                            return Middles(lastPorts[area] - portsBefore, last - aislesBefore)
                                .Select(aisle => RoadOf(aislesBefore + aisle));
                        }
                    )
                    .Distinct(),
            ];
        }

        var (inputs, outputs) = (Ports(wish.Inputs), Ports(wish.Outputs));
        return width % AisleWidth == 1 || inputs.Length < wish.Inputs || outputs.Length < wish.Outputs
            ? null
            : new ColumnPlan(
                [.. lastAisles.Select(last => Math.Min(last * AisleWidth, width))],
                inputs,
                outputs,
                [.. Enumerable.Range(1, aisles).Select(RoadOf)]
            );
    }

    /// <summary>The last place of each of so many equal parts of 1 to <paramref name="length"/>.</summary>
    private static int[] Ends(int parts, int length) =>
        [.. Enumerable.Range(1, parts).Select(part => (int)((((long)length * part) + parts - 1) / parts))];

    private static int[] Middles(int parts, int length) => [.. Ends(2 * parts, length).Where((_, half) => half % 2 == 0)];
}
