using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Studies;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Studies.Comparisons;

namespace AreaActors.Cli.Commands;

/// <summary>
/// <c>compare</c>: layouts by strategies by days by seeds, and <c>compare table1</c>, the paper's choice of them.
/// </summary>
internal sealed class CompareCommand
{
    private readonly StudyOptions study = new();
    private readonly StudyCaseOptions caseOptions = new();
    private readonly Option<string[]> layoutNames = Many<string>(
        "--layout",
        "FILE...",
        $"Layout files, or any of {string.Join(", ", PaperStudy.LayoutNames)}. [default: same-side-1x10]"
    );
    private readonly Option<StrategyKind[]> strategies = Many<StrategyKind>(
            "--strategy",
            "lean|paper|roadmap...",
            "Each is run on every layout that it can run. [default: lean paper]"
        )
        .ByNameOnly();
    private readonly Option<string[]> dayNames = Many<string>(
        "--day",
        "average|peak|FILE...",
        "Generated days, or workload files. [default: average]"
    );
    private readonly Option<bool> spreadInputs = new("--spread-inputs")
    {
        Description = "Deal a file's bags to each layout's inputs at random. The file must fit the first layout.",
    };

    public static Command Create()
    {
        var options = new CompareCommand();
        var command = new Command(
            "compare",
            "Run layouts by strategies by days by seeds on all cores, and print means and spread. Exits 1 if a run is stuck, "
                + "is faulty or misses a requirement.\n"
                + "Example: area-actors compare --layout store.json same-side-1x10 --day average peak --seeds 5 --report compare.html"
        )
        {
            options.layoutNames,
            options.strategies,
            options.dayNames,
            options.caseOptions.Fit,
            options.caseOptions.MeasuredDay,
            options.spreadInputs,
            TableOne(),
            ComparePortsCommand.Create(),
        };

        // The presets have options of their own, and would silently ignore these.
        foreach (var preset in command.Subcommands)
        {
            preset.Validators.Add(result =>
            {
                if (command.Options.FirstOrDefault(option => result.GetResult(option) is { Implicit: false }) is { } early)
                {
                    result.AddError($"{early.Name} stands before {preset.Name}. Put the options after it.");
                }
            });
        }

        return options.study.AddTo(command, options.Run);
    }

    private static Option<T[]> Many<T>(string name, string helpName, string description) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        };

    private static T[] Given<T>(ParseResult parsed, Option<T[]> option, params T[] usual) =>
        parsed.GetValue(option) is { Length: > 0 } given ? [.. given.Distinct()] : usual;

    private static Command TableOne()
    {
        var study = new StudyOptions();
        var strategies = Many<StrategyKind>(
                "--strategy",
                "lean|paper...",
                "For the four dense layouts. The other two run roadmap. [default: paper]"
            )
            .ByNameOnly();
        var command = new Command(
            "table1",
            "Reproduce Table 1 of Hütter's \"More Shuttles, Less Cost\", beside the published figures.\nExample: area-actors compare table1 --seeds 5 --report table1.html"
        )
        {
            strategies,
        };
        return study.AddTo(command, (parsed, cancellation) =>
        {
            study.CheckFiles(parsed, []);
            var cases = PaperStudy.Cases(Given(parsed, strategies, StrategyKind.Paper));
            foreach (var row in cases)
            {
                Strategy.Check(row.Strategy, row.Layout);
            }

            return study.RunAndShow(parsed, "The paper's Table 1", cases, cancellation);
        });
    }

    /// <summary>
    /// Each layout with each strategy that can run it. A pair may be left out, but not a whole layout or strategy that was asked
    /// for.
    /// </summary>
    private static List<(Layout Layout, StrategyKind Strategy)> FittingPairs(
        Layout[] layouts,
        StrategyKind[] strategies,
        TextWriter error
    )
    {
        var pairs = (
            from layout in layouts
            from strategy in strategies
            select (Layout: layout, Strategy: strategy, Misfit: StudyCaseOptions.Misfit(strategy, layout))
        ).ToList();
        var fitting = pairs.FindAll(pair => pair.Misfit is null).ConvertAll(pair => (pair.Layout, pair.Strategy));
        foreach (var (layout, strategy, misfit) in pairs.Where(pair => pair.Misfit is not null))
        {
            if (!fitting.Exists(other => other.Layout == layout) || !fitting.Exists(other => other.Strategy == strategy))
            {
                throw misfit!;
            }

            error.WriteLine($"Left out: {misfit!.Message}");
        }

        return fitting;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var error = parsed.InvocationConfiguration.Error;
        var (names, days) = (Given(parsed, layoutNames, "same-side-1x10"), Given(parsed, dayNames, "average"));
        study.CheckFiles(parsed, [.. names, .. days]);
        var layouts = Array.ConvertAll(names, name => StudyCaseOptions.ReadLayout(name, error));
        var (capacity, spreads) = (layouts.Min(layout => layout.Capacity), parsed.GetValue(spreadInputs));
        var pairs = FittingPairs(layouts, Given(parsed, strategies, StrategyKind.Lean, StrategyKind.Paper), error);

        var daysByLayout = layouts.ToDictionary(
            layout => layout,
            layout =>
                Array.ConvertAll(days, day => caseOptions.ReadDay(parsed, day, capacity, spreads ? layouts[0] : layout, spreads))
        );

        // Two layouts may have one name, since a copied file often keeps it.
        string NameOf(Layout layout) =>
            layouts.Count(other => other.Name == layout.Name) == 1 ? layout.Name : names[Array.IndexOf(layouts, layout)];
        var cases = pairs.SelectMany(pair =>
            daysByLayout[pair.Layout]
                .Select(day => new StudyCase(pair.Layout, pair.Strategy, day) { LayoutName = NameOf(pair.Layout) })
        );
        return study.RunAndShow(parsed, "Comparison", [.. cases], cancellation);
    }
}
