using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Cli.Commands;

/// <summary><c>generate</c>: makes up a workload, from a model of flights or from a real list of them.</summary>
internal static class GenerateCommand
{
    public static Command Create()
    {
        var layoutFile = new Option<string>("--layout")
        {
            Description = "The store whose inputs the bags come to. [default: the paper's]",
            HelpName = "FILE",
            Recursive = true,
        };
        var preset = new Option<string>("--preset")
        {
            Description = "The paper's day to start from.",
            DefaultValueFactory = _ => "average",
        }.AcceptOnlyFromAmong("average", "peak");
        var fit = new Option<bool>("--fit")
        {
            Description = "Scale the preset from the paper's 1,950 places to the layout's capacity.",
        };
        var bags = new Option<int?>("--bags") { Description = "Bags a day. The preset's peak is scaled with them." };
        var peak = new Option<int?>("--peak") { Description = "The most bags stored at once." };
        var days = new Option<int?>("--days") { Description = "The number of days. [default: 1]" };
        var overnight = Share("--overnight", "morning bags that come the evening before", DayOptions.Average.OvernightShare);
        var delayed = Share("--delayed", "flights that open late", DayOptions.Average.DelayedShare);
        var rebooked = Share("--rebooked", "bags that change to a later flight", DayOptions.Average.RebookedShare);
        var fetched = Share("--fetched", "bags that are fetched singly", DayOptions.Average.FetchedShare);
        var timetable = new Option<string>("--timetable")
        {
            Description = "A CSV list of real flights to follow, with their delays and cancellations.",
            HelpName = "FILE",
        };
        var origin = new Option<string>("--origin")
        {
            Description = "The airport to take from a timetable that lists several, such as JFK.",
            HelpName = "CODE",
        };
        var seed = new Option<int>("--seed")
        {
            Description = "A seed gives the same day on every machine.",
            DefaultValueFactory = _ => 1,
            Recursive = true,
        };
        var file = new Option<string>("--out")
        {
            Description = "The file to write. [default: standard output]",
            HelpName = "FILE",
            Recursive = true,
        };
        var command = new Command(
            "generate",
            "Make up a workload of flights and bags, or a warehouse shift.\nExample: area-actors generate --preset peak --seed 7 --out peak.csv"
        )
        {
            layoutFile,
            preset,
            fit,
            bags,
            peak,
            days,
            overnight,
            delayed,
            rebooked,
            fetched,
            timetable,
            origin,
            seed,
            file,
            GenerateShiftCommand.Create(layoutFile, seed, file),
        };

        DayOptions OptionsOf(ParseResult parsed, Layout layout)
        {
            RefuseBeside(parsed, fit, bags);
            RefuseBeside(parsed, timetable, days, delayed, overnight);
            if (parsed.IsGiven(origin) && !parsed.IsGiven(timetable))
            {
                throw new BadInputException("--origin picks flights from a timetable. Add --timetable, or leave it out.");
            }

            var options = parsed.GetValue(preset) == "peak" ? DayOptions.Peak : DayOptions.Average;
            options = parsed.GetValue(fit)
                ? options.ScaledTo(layout.Capacity)
                : options.WithBags(parsed.GetValue(bags) ?? options.Bags);
            return options with
            {
                // A real list has its own peak, which follows from its delays.
                PeakStored = parsed.GetValue(peak) ?? (parsed.GetValue(timetable) is null ? options.PeakStored : null),
                Days = parsed.GetValue(days) ?? options.Days,
                OvernightShare = parsed.GetValue(overnight) ?? options.OvernightShare,
                DelayedShare = parsed.GetValue(delayed) ?? options.DelayedShare,
                RebookedShare = parsed.GetValue(rebooked) ?? options.RebookedShare,
                FetchedShare = parsed.GetValue(fetched) ?? options.FetchedShare,
            };
        }

        command.SetAction(
            (parsed, cancellation) =>
            {
                CommandOutput.Check(
                    written: [parsed.GetValue(file)],
                    read: [parsed.GetValue(layoutFile), parsed.GetValue(timetable)]
                );
                var layout = LayoutOption.ReadOrPaper(parsed.GetValue(layoutFile), parsed.InvocationConfiguration.Error);
                var options = OptionsOf(parsed, layout);
                var rows = parsed.GetValue(timetable) is { } timetablePath
                    ? TimetableDays.Generate(
                        layout,
                        TimetableFile.Read(timetablePath, parsed.GetValue(origin)),
                        options,
                        parsed.GetValue(seed),
                        cancellation
                    )
                    : DayGenerator.Generate(layout, options, parsed.GetValue(seed), cancellation);
                cancellation.ThrowIfCancellationRequested();
                CommandOutput.Write(parsed, file, writer => WorkloadFile.Write(writer, rows));
                Describe(rows, layout, parsed.InvocationConfiguration.Error);
                return Task.FromResult(ExitCode.Done);
            }
        );
        return command;
    }

    private static Option<double?> Share(string name, string what, double usual) =>
        new(name) { Description = $"The share of {what}, from 0 to 1. [default: {usual}]", HelpName = "SHARE" };

    private static void RefuseBeside(ParseResult parsed, Option option, params Option[] others)
    {
        if (parsed.IsGiven(option) && others.FirstOrDefault(parsed.IsGiven) is { } other)
        {
            throw new BadInputException($"{option.Name} decides what {other.Name} would set. Leave one of them out.");
        }
    }

    private static void Describe(IReadOnlyList<WorkloadRow> rows, Layout layout, TextWriter writer)
    {
        var counts = rows.CountBy(row => row.Kind).ToDictionary();
        var peak = PeakStored(rows);
        writer.WriteLine(
            $"{counts.GetValueOrDefault(RowKind.Arrive):N0} bags, {counts.GetValueOrDefault(RowKind.Request):N0} requests, "
                + $"{counts.GetValueOrDefault(RowKind.Rebook):N0} rebookings, {counts.GetValueOrDefault(RowKind.Fetch):N0} fetches; at most about {peak:N0} stored."
        );
        if (peak > layout.Capacity)
        {
            writer.WriteLine(
                $"warning: the store holds {layout.Capacity:N0}, so bags will queue. Lower --bags or --peak, or use --fit."
            );
        }
    }

    private static int PeakStored(IReadOnlyList<WorkloadRow> rows)
    {
        var leaving = new Queue<WorkloadRow>(rows.Where(row => row.Kind is RowKind.Request or RowKind.Fetch));
        var (stored, peak) = (0, 0);
        foreach (var arrival in rows.Where(row => row.Kind == RowKind.Arrive))
        {
            while (leaving.TryPeek(out var asked) && asked.TimeMs + (DraftLoad.RetrievalSeconds * 1000) <= arrival.TimeMs)
            {
                stored -= leaving.Dequeue().Count ?? 1;
            }

            peak = Math.Max(peak, ++stored);
        }

        return peak;
    }
}
