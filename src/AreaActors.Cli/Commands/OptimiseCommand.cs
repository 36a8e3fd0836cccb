using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Cli.Studies;
using AreaActors.Files;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Optimising;
using AreaActors.Studies.Requirements;

namespace AreaActors.Cli.Commands;

/// <summary><c>layout optimise</c>: the places of ports, borders and lanes that serve a user's days at least cost.</summary>
internal sealed class OptimiseCommand
{
    private const int RunsForEachDay = 200;

    private readonly StudyOptions study = new();
    private readonly Option<string> like = new("--like")
    {
        Description = "The layout whose floor, hardware, inputs and least capacity are kept. [default: the paper's]",
        HelpName = "FILE",
    };
    private readonly Option<string[]> workloads = new("--workload")
    {
        Description = "A day to search on. Repeat it for more.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string[]> checks = new("--check")
    {
        Description = "A day to check the winner on. Repeat it for more. [default: the given days, redrawn for each of --seeds]",
        HelpName = "FILE",
    };
    private readonly Option<int?> ports = new("--ports")
    {
        Description = "The most inputs and outputs together. [default: as many as --like has]",
        HelpName = "N",
    };
    private readonly Option<int> portGap = new("--port-gap")
    {
        Description = "The least steps between two ports. 2 leaves one cell between them.",
        HelpName = "CELLS",
        DefaultValueFactory = _ => 2,
    };
    private readonly Option<int> maxQueue = new("--max-queue")
    {
        Description = "The most bags that may wait at once, over all inputs together.",
        HelpName = "BAGS",
        DefaultValueFactory = _ => 100,
    };
    private readonly Option<double> maxRequest = new("--max-request-p95")
    {
        Description = "The time within which 95% of the requests must get their last bag.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => 300,
    };
    private readonly Option<string[]> pins = new("--pin") { Description = "A port that stays where it is. Repeatable.", HelpName = "ID" };
    private readonly Option<string[]> walls = new("--wall")
    {
        Description = "Where ports may stand: bottom, top, left or right, or a part such as top:10-25. Repeatable. [default: the walls that have them]",
        HelpName = "WALL",
    };
    private readonly Option<string[]> closed = new("--no-ports")
    {
        Description = "A wall, or a part of one, where no port may be put. Repeatable.",
        HelpName = "WALL",
    };
    private readonly Option<bool> varyInputs = new("--vary-inputs")
    {
        Description = "Let the number of inputs vary too. Each bag then comes to any input of its deck.",
    };
    private readonly Option<string> aim = new Option<string>("--aim")
    {
        Description = "What to make least. Energy goes by each move's speed and length.",
        DefaultValueFactory = _ => "steps",
    }.AcceptOnlyFromAmong("steps", "energy");
    private readonly Option<int?> budget = new("--budget")
    {
        Description = "The most runs of the search, each one day on one layout. [default: "
            + $"{RunsForEachDay} for each --workload, and twice that with --outages]",
        HelpName = "RUNS",
    };
    private readonly Option<int> seed = new("--seed")
    {
        Description = "The same seed gives the same search.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> layoutFile = new("--out")
    {
        Description = "Where the best layout goes. It is kept up to date, so Ctrl+C loses nothing.",
        HelpName = "FILE",
        Required = true,
    };

    public static Command Create()
    {
        var self = new OptimiseCommand();
        var command = new Command(
            "optimise",
            "Search the places of ports, borders and lanes for the fewest steps on your days. Exits 1 if no layout keeps the limits.\n"
                + "Example: area-actors layout optimise --like store.json --workload monday.csv --ports 9 --max-queue 40 --out better.json"
        )
        {
            self.like, self.workloads, self.layoutFile, self.ports, self.portGap, self.maxQueue, self.maxRequest, self.pins,
            self.walls, self.closed, self.varyInputs, self.aim, self.budget, self.seed, self.checks,
        };
        command.Aliases.Add("optimize");
        return self.study.AddTo(command, self.Run);
    }

    private static WallStretch[] Stretches(ParseResult parsed, Option<string[]> option) =>
        Array.ConvertAll(parsed.GetValue(option) ?? [], text =>
            WallStretch.Parse(text)
            ?? throw new BadInputException(
                $"{option.Name} is {Wording.Quote(text)}. Give bottom, top, left or right, or a part such as top:10-25."
            )
        );

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (error, path) = (parsed.InvocationConfiguration.Error, parsed.GetRequiredValue(layoutFile));
        var (dayFiles, checkFiles) = (parsed.GetRequiredValue(workloads), parsed.GetValue(checks) ?? []);
        study.CheckFiles(parsed, [parsed.GetValue(like), .. dayFiles, .. checkFiles], path);
        var wishes = ReadWishes(parsed);
        UserDay Read(string file) => new(file, WorkloadFile.Read(file, wishes.Like), wishes);
        var (days, otherDays, seeds) = (Array.ConvertAll(dayFiles, Read), Array.ConvertAll(checkFiles, Read), study.Seeds(parsed));
        var rules = new SiteRules(wishes, days.Concat(otherDays).SelectMany(day => day.Rows));
        var goal = new SearchGoal(
            parsed.GetValue(aim) == "energy" ? Measure.Joules : Measure.Steps,
            study.Requirements.Read(
                parsed,
                (maxQueue, Requirement.Queue, maxQueue.InRange(parsed.GetValue(maxQueue), 0, 10_000_000)),
                (maxRequest, Requirement.RequestP95, maxRequest.InRange(parsed.GetValue(maxRequest), 1, 86_400))
            ),
            parsed.GetValue(study.Requirements.Outages)
        );
        var fewestRuns = days.Length + goal.MostRuns(days.Length, wishes.MostPorts);
        var usualRuns = Math.Max(RunsForEachDay * days.Length * (goal.WithOutages ? 2 : 1), fewestRuns);
        var runs = budget.InRange(parsed.GetValue(budget) ?? usualRuns, fewestRuns, 1_000_000);

        Trial? written = null;
        using var progress = new ProgressLine(error, "Searching", runs);
        var runner = study.Runner(parsed, goal.Requirements, _ => { }, cancellation);
        var search = new LayoutSearch(rules, days, goal, runner, parsed.GetValue(seed))
        {
            Budget = runs,
            Reporting = state =>
            {
                if (state.Best is { } best && best != written)
                {
                    written = best;
                    OutputFile.WriteText(path, writer => writer.Write(best.Layout.ToJson()));
                    progress.Say($"After {state.RunsMade:N0} of {runs:N0} runs: {best.Cost:N2} {goal.Aim.Heading.ToLowerInvariant()}");
                }

                progress.Show(state.RunsMade);
            },
        };
        var result = new SearchResult(search, wishes.Like, goal);
        try
        {
            search.Run();
            var unseen = otherDays.Length > 0
                ? Array.ConvertAll(otherDays, day => day.AsGiven($"{Path.GetFileName(day.Name)}, unseen"))
                : Array.ConvertAll(days, day => day.Redrawn($"{Path.GetFileName(day.Name)}, redrawn"));
            var found = result.Checked(runner, Array.ConvertAll(days, day => day.AsGiven(Path.GetFileName(day.Name))), unseen, seeds);
            progress.Dispose();
            study.Show(parsed, found);

            // The requirements are for the user's own days. A redrawn one only shows how much room there is.
            var holds = found.Rows.Where(row => row.Case.Layout == found.Chosen)
                .All(row => row.Case.Day.IsSeeded ? row.IsSound : row.Meets(goal.Requirements));
            return found.Chosen is not null && holds ? ExitCode.Done : ExitCode.Failed;
        }
        catch (OperationCanceledException)
        {
            progress.Dispose();
            study.Show(parsed, result.Unchecked());
            throw;
        }
    }

    private SiteWishes ReadWishes(ParseResult parsed)
    {
        var model = parsed.GetValue(like) is { } name ? StudyCaseOptions.ReadLayout(name, parsed.InvocationConfiguration.Error) : Layout.Paper;
        return new SiteWishes(
            model,
            ports.InRange(parsed.GetValue(ports) ?? (model.Inputs.Count + model.Outputs.Count), 2, 100_000),
            portGap.InRange(parsed.GetValue(portGap), 1, model.Width + model.Height)
        )
        {
            Pinned = parsed.GetValue(pins) ?? [],
            Open = Stretches(parsed, walls),
            Closed = Stretches(parsed, closed),
            VariesInputs = parsed.GetValue(varyInputs),
        };
    }
}
