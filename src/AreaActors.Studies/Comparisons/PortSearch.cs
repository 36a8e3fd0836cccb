using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;
using AreaActors.Planning.Text;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Comparisons;

/// <summary>
/// Finds the fewest inputs and outputs that keep the runner's requirements. More ports change the whole layout and do not always
/// help, so every split of each total is tried, from the least total up, unless <see cref="PortBounds"/> rules it out.
/// </summary>
internal sealed class PortSearch(LayoutWish wish, StrategyKind strategy, StudyDay day)
{
    /// <summary>The most inputs, and the most outputs, to try.</summary>
    public required int MostPorts { get; init; }

    /// <summary>If set, the layouts get its cell size, speeds and port times.</summary>
    public Layout? Hardware { get; init; }

    public OutageRuns Outages { get; init; }

    /// <summary>Called with a label before each batch of runs.</summary>
    public Action<string>? Trying { get; init; }

    public Study Run(StudyRunner runner, IReadOnlyList<int> seeds)
    {
        var (rows, ruledOut) = (new List<StudyRow>(), 0);
        var limits = runner.Requirements;
        bool Meets(StudyRow row) => row.Meets(limits);
        bool Allows(string figure, double least) =>
            !limits.Any(limit => limit.Figure == figure && limit.IsUpperLimit && limit.Limit < least);

        var boundsByInputs = new Dictionary<int, (IReadOnlyList<WorkloadRow> Rows, int LeastQueue)>();
        bool MayMeetLimits(Layout layout)
        {
            if (!boundsByInputs.TryGetValue(layout.Inputs.Count, out var known))
            {
                var drawn = day.Rows(layout, seeds[0], runner.Cancellation);
                boundsByInputs[layout.Inputs.Count] = known = (drawn, PortBounds.LeastQueue(layout, drawn));
            }

            return Allows(Requirement.Queue, known.LeastQueue)
                && Allows(Requirement.LongestRequest, PortBounds.LeastRequestSeconds(layout, known.Rows));
        }

        for (var total = 2; total <= 2 * MostPorts && !rows.Exists(Meets); total++)
        {
            Trying?.Invoke($"{total} ports");
            var layouts = SplitsOf(total, runner.Cancellation).ToList();
            layouts.ForEach(layout => Strategy.Check(strategy, layout));
            var cases =
                layouts.FindAll(MayMeetLimits).ConvertAll(layout => new StudyCase(layout, strategy, day) { Outages = Outages });
            ruledOut += layouts.Count - cases.Count;

            // Try one seed first, which already rules out most layouts.
            var first = runner.Run(cases, [seeds[0]]);
            Trying?.Invoke($"{total} ports, other seeds");
            var rest = runner
                .Run([.. first.Where(Meets).Select(row => row.Case)], day.IsSeeded ? [.. seeds.Skip(1)] : [])
                .ToDictionary(row => row.Case, row => row.Runs);
            rows.AddRange(first.Select(row => row with { Runs = [.. row.Runs, .. rest.GetValueOrDefault(row.Case, [])] }));
        }

        var best = rows.Where(Meets).MinBy(row => row.Of(Measure.Steps)!.Mean);
        var remarked = rows.ConvertAll(row =>
            row with
            {
                Remark = ReferenceEquals(row, best) ? "chosen" : row.StandingTo(limits),
            }
        );
        return new Study("The fewest inputs and outputs", remarked)
        {
            Chosen = best?.Case.Layout,
            Finding = Describe(best?.Case.Layout, limits, ruledOut),
            Requirements = limits,
        };
    }

    private IEnumerable<Layout> SplitsOf(int total, CancellationToken cancellation)
    {
        for (var inputs = Math.Max(1, total - MostPorts); inputs <= Math.Min(MostPorts, total - 1); inputs++)
        {
            cancellation.ThrowIfCancellationRequested();
            var made = LayoutMaker.Make(
                wish with
                {
                    Inputs = inputs,
                    Outputs = total - inputs,
                    Name = $"{wish.KindName}-{inputs}in-{total - inputs}out",
                }
            );
            yield return Hardware is null ? made : LayoutMaker.WithHardware(made, Hardware);
        }
    }

    private string Describe(Layout? chosen, IReadOnlyList<Requirement> limits, int ruledOut)
    {
        var aim = Requirement.Describe(limits, Outages != OutageRuns.None);
        var found = chosen is null
            ? $"No layout with up to {Wording.Count(MostPorts, "input")} and as many outputs keeps {aim}."
            : $"{Wording.Count(chosen.Inputs.Count, "input")} and {Wording.Count(chosen.Outputs.Count, "output")} are the fewest that keep {aim}.";
        return ruledOut == 0 ? found : $"{found} Not run, as the ports alone are too slow: {Wording.Count(ruledOut, "layout")}.";
    }
}
