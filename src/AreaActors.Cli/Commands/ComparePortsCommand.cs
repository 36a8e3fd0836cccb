using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Cli.Studies;
using AreaActors.Files;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Days;
using AreaActors.Studies.Requirements;

namespace AreaActors.Cli.Commands;

/// <summary><c>compare ports</c>: the fewest inputs and outputs that keep a day within limits.</summary>
internal sealed class ComparePortsCommand
{
    private const int MostPortsTried = 200;

    private readonly StudyOptions study = new();
    private readonly StudyCaseOptions caseOptions = new();
    private readonly Option<string> kind = LayoutCommand.KindOption();
    private readonly Option<double?> aspect = LayoutCommand.AspectOption();
    private readonly Option<int?> capacity = new("--capacity")
    {
        Description = "The least number of bags to store. [default: that of --like]",
        HelpName = "N",
    };
    private readonly Option<string> like = new("--like")
    {
        Description =
            "Take cell size, speeds and port times from this layout, which a workload file must fit. [default: the paper's]",
        HelpName = "FILE",
    };
    private readonly Option<StrategyKind?> strategy = new Option<StrategyKind?>("--strategy")
    {
        Description = "[default: roadmap for that kind, or else lean]",
        HelpName = "lean|paper|roadmap",
    }.ByNameOnly();
    private readonly Option<string> dayName = new("--day")
    {
        Description = "A generated day, or a workload file, whose bags are dealt to the inputs at random.",
        HelpName = "average|peak|FILE",
        DefaultValueFactory = _ => "peak",
    };
    private readonly Option<int> maxQueue = new("--max-queue")
    {
        Description = "The most bags that may wait at once, over all inputs together.",
        HelpName = "BAGS",
        DefaultValueFactory = _ => 100,
    };
    private readonly Option<double> maxRequest = new("--max-request")
    {
        Description = "The longest that any request may take to its last bag.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => 600,
    };
    private readonly Option<int?> maxPorts = new("--max-ports")
    {
        Description = "The most inputs, and the most outputs, to try. [default: 8, or one for each 250 places]",
        HelpName = "N",
    };
    private readonly Option<string> layoutFile = new("--out")
    {
        Description = "Write the layout that was found.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var options = new ComparePortsCommand();
        var command = new Command(
            "ports",
            "Find the fewest inputs and outputs that keep the requirements on every seed. Exits 1 if none do.\n"
                + "Example: area-actors compare ports --capacity 800 --day peak --fit --max-queue 20 --max-request 300 --out store.json"
        )
        {
            options.maxQueue,
            options.maxRequest,
            options.dayName,
            options.caseOptions.Fit,
            options.caseOptions.MeasuredDay,
            options.kind,
            options.capacity,
            options.aspect,
            options.like,
            options.strategy,
            options.maxPorts,
            options.layoutFile,
        };
        return options.study.AddTo(command, options.Run);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var error = parsed.InvocationConfiguration.Error;
        study.CheckFiles(parsed, [parsed.GetValue(like), parsed.GetValue(dayName)], parsed.GetValue(layoutFile));
        var model = parsed.GetValue(like) is { } name ? StudyCaseOptions.ReadLayout(name, error) : Layout.Paper;
        var wish = new LayoutWish(
            LayoutCommand.KindOf(parsed.GetRequiredValue(kind)),
            parsed.GetValue(capacity) ?? model.Capacity,
            parsed.GetValue(aspect) ?? 10,
            1,
            1
        );
        wish.Check();
        var day = caseOptions.ReadDay(parsed, parsed.GetRequiredValue(dayName), wish.Capacity, model, spreadInputs: true);
        var seeds = study.Seeds(parsed);
        if (
            day.Rows(model, seeds[0], cancellation).FirstOrDefault(row => row.Cell != default || row.Area.Length > 0) is { } block
        )
        {
            throw Wording.Mistake(
                day.Name,
                block.Line,
                "this row names a cell or an area, and the search tries many layouts. Remove such rows."
            );
        }

        var limits = study.Requirements.Read(
            parsed,
            (maxQueue, Requirement.Queue, maxQueue.InRange(parsed.GetValue(maxQueue), 0, DayOptions.MaxBagsInAll)),
            (maxRequest, Requirement.LongestRequest, maxRequest.InRange(parsed.GetValue(maxRequest), 1, 86_400))
        );
        var mostPorts = maxPorts.InRange(
            parsed.GetValue(maxPorts) ?? Math.Clamp(wish.Capacity / 250, 8, MostPortsTried),
            1,
            MostPortsTried
        );
        ProgressLine? progress = null;
        var usual = wish.Kind == LayoutKind.Roadmap ? StrategyKind.Roadmap : StrategyKind.Lean;
        var search = new PortSearch(wish, parsed.GetValue(strategy) ?? usual, day)
        {
            MostPorts = mostPorts,
            Hardware = model,
            Outages = parsed.GetValue(study.Requirements.Outages) ? OutageRuns.UntilFirstMiss : OutageRuns.None,
            Trying = label =>
            {
                progress?.Dispose();
                progress = new ProgressLine(error, label, 100);
            },
        };
        Study found;
        try
        {
            found = search.Run(study.Runner(parsed, limits, percent => progress?.Show(percent), cancellation), seeds);
        }
        finally
        {
            progress?.Dispose();
        }

        study.Show(parsed, found);
        if (found.Chosen is { } chosen && parsed.GetValue(layoutFile) is { } path)
        {
            OutputFile.WriteText(path, writer => writer.Write(chosen.ToJson()));
        }

        return found.Chosen is null || found.Rows.Any(row => !row.IsSound) ? ExitCode.Failed : ExitCode.Done;
    }
}
