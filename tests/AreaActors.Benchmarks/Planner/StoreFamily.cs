using AreaActors.Domain.Machines;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies.Lean;
using AreaActors.Simulation;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;

namespace AreaActors.Benchmarks;

/// <summary>A store and a day for it.</summary>
internal sealed record StoreDay(string Kind, Layout Layout, IReadOnlyList<WorkloadRow> Rows)
{
    public Figures Run(LeanWeights weights) => Run(new MachineSettings { Strategy = new(StrategyKind.Lean) { Weights = weights } });

    public Figures Run(MachineSettings settings) =>
        Verifier.Check(Layout, Rows, DirectDay.TraceOf(Layout, Rows, settings)) is var verdict && verdict.IsSound
            ? verdict.Figures
            : throw new InvalidOperationException(verdict.Faults[0].ToString());
}

/// <summary>
/// Draws stores of about a thousand places and two inputs: with lanes and without, shallow and deep, with quick ports and slow.
/// Each gets a quiet airport day, a peak day or a warehouse shift.
/// </summary>
internal static class StoreFamily
{
    private const int Places = 975;

    public static StoreDay Draw(int seed, bool convoys)
    {
        var random = new SeededRandom(seed);
        var (shape, day) = (random.Next(5), random.Next(7));
        var aspect = 3 + (5 * random.NextDouble());
        var plan = LayoutMaker.Make(new LayoutWish(shape == 2 ? LayoutKind.Opposite : LayoutKind.SameSide, Places, aspect, 2, shape < 2 ? 3 : 2));
        var builder = shape < 3 || !convoys ? Copy(plan) : WithoutLanes(plan, gap: shape == 3 ? 2 : random.Next(1, 9));

        // A peak day needs nearly all that ports of 3 s can give.
        builder.LoadSeconds = builder.UnloadSeconds = day is >= 3 and < 6 ? random.Next(5, 7) / 2.0 : random.Next(1, 7);
        (builder.Convoys, builder.LatencySeconds) = (convoys, convoys ? 0 : 0.05);
        var layout = builder.Build();
        var kind = builder.LaneRows.Count > 0 ? "lanes" : "no lanes";
        return day switch
        {
            < 3 => new($"{kind}, average", layout, DayGenerator.Generate(layout, DayOptions.Average.ScaledTo(Places), seed)),
            < 6 => new($"{kind}, peak", layout, DayGenerator.Generate(layout, DayOptions.Peak.ScaledTo(Places), seed)),
            _ => new("shift", layout, ShiftGenerator.Generate(layout, new ShiftOptions { Hours = 2 }, seed)),
        };
    }

    /// <summary>The same floor with an area around each input, and an output so many cells beside it.</summary>
    public static LayoutBuilder WithoutLanes(Layout plan, int gap)
    {
        var count = plan.Inputs.Count;
        List<AreaSpan> areas = [.. Enumerable.Range(1, count).Select(i => new AreaSpan($"A{i}", 1 + ((i - 1) * plan.Width / count), i * plan.Width / count))];
        List<Port> Ports(string prefix, int offset) =>
            [.. areas.Select((area, i) => new Port($"{prefix}{i + 1}", new Cell(((area.FromX + area.ToX - gap) / 2) + offset, 1)))];
        return new() { Width = plan.Width, Height = plan.Height, Areas = areas, Inputs = Ports("I", 0), Outputs = Ports("O", gap) };
    }

    private static LayoutBuilder Copy(Layout plan) =>
        new()
        {
            Width = plan.Width,
            Height = plan.Height,
            Areas = [.. plan.Areas],
            Inputs = [.. plan.Inputs],
            Outputs = [.. plan.Outputs],
            LaneRows = [.. plan.LaneRows],
            LaneColumns = [.. plan.LaneColumns],
        };
}
