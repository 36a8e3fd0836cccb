using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Files.Tables;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;

namespace AreaActors.Cli.Studies;

/// <summary>Turns the layouts and days that <c>compare</c> is given, each a built-in name or a file, into what it runs.</summary>
internal sealed class StudyCaseOptions
{
    public Option<bool> Fit { get; } =
        new("--fit")
        {
            Description = "Scale generated days from the paper's 1,950 places to the store's, or to the smallest store's.",
        };

    public Option<int?> MeasuredDay { get; } =
        new("--measure")
        {
            Description = "Count steps only on this day of a workload file, as the paper does. The first is 1. [default: all]",
            HelpName = "N",
        };

    public static Layout ReadLayout(string name, TextWriter error) =>
        PaperStudy.LayoutNames.Contains(name) && !File.Exists(name)
            ? PaperStudy.LayoutNamed(name)
            : LayoutOption.Read(name, error);

    /// <summary>Null if the strategy can run the layout, and otherwise why not.</summary>
    public static BadInputException? Misfit(StrategyKind strategy, Layout layout)
    {
        try
        {
            Strategy.Check(strategy, layout);
            return null;
        }
        catch (BadInputException misfit)
        {
            return misfit;
        }
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="name">A preset or a file.</param>
    /// <param name="capacity">What a preset is fitted to, if that is asked for.</param>
    /// <param name="writtenFor">The layout whose inputs and cells a file names.</param>
    /// <param name="spreadInputs">Whether a file's bags are dealt out to other inputs.</param>
    public StudyDay ReadDay(ParseResult parsed, string name, int capacity, Layout writtenFor, bool spreadInputs)
    {
        if (name is "average" or "peak")
        {
            var options = name == "peak" ? DayOptions.Peak : DayOptions.Average;
            return StudyDay.Generated(name, parsed.GetValue(Fit) ? options.ScaledTo(capacity) : options);
        }

        if (!File.Exists(name))
        {
            throw new BadInputException(
                $"--day is {Wording.Quote(name)}, and there is no such file. Give average, peak or a workload file."
            );
        }

        var rows = WorkloadFile.Read(name, writtenFor);
        var lastDay = rows.Count == 0 ? 1 : (int)Math.Max(1, (rows[^1].TimeMs / Moment.DayMs) + 1);
        var window = parsed.GetValue(MeasuredDay) is { } day
            ? MeasuringWindow.Day(MeasuredDay.InRange(day, 1, lastDay))
            : MeasuringWindow.Everything;
        return StudyDay.Of(name, rows, window, spreadInputs);
    }
}
