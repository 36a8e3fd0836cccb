using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Cli.Commands;

/// <summary><c>generate shift</c>: makes up a warehouse's workload. It shares three options with <c>generate</c>.</summary>
internal static class GenerateShiftCommand
{
    public static Command Create(Option<string> layoutFile, Option<int> seed, Option<string> file)
    {
        var usual = new ShiftOptions();
        var hours = Number("--hours", "N", "For how long orders come, once the store is filled.", usual.Hours);
        var fill = Number("--fill", "SHARE", "The share of the store's capacity that is filled first.", usual.Fill);
        var rate = new Option<double?>("--rate")
        {
            Description =
                "Totes asked for in an hour. As many come back. [default: 100 for each output, or fewer in a small store]",
            HelpName = "N",
        };
        var orderSize = Number("--order-size", "N", "The mean number of totes in an order.", usual.OrderSize);
        var skus = new Option<int?>("--skus") { Description = "Kinds of goods. [default: one for three totes]", HelpName = "N" };
        var urgent = Number(
            "--urgent",
            "SHARE",
            "The share of totes that are fetched singly, with priority 1.",
            usual.UrgentShare
        );
        var anyInput = new Option<bool>("--any-input")
        {
            Description = "Give every tote the input *, so that the store chooses.",
        };
        var command = new Command(
            "shift",
            "Make up a warehouse shift: totes, and orders to pack stations.\n"
                + "Example: area-actors generate shift --hours 2 --rate 400 --out shift.csv"
        )
        {
            hours,
            fill,
            rate,
            orderSize,
            skus,
            urgent,
            anyInput,
        };
        command.SetAction(
            (parsed, cancellation) =>
            {
                if (
                    command
                        .Parents.OfType<Command>()
                        .Single()
                        .Options.FirstOrDefault(option => !option.Recursive && parsed.IsGiven(option)) is
                    { } other
                )
                {
                    throw new BadInputException($"{other.Name} is for airport days, and not for a shift. Leave it out.");
                }

                CommandOutput.Check(written: [parsed.GetValue(file)], read: [parsed.GetValue(layoutFile)]);
                var layout = LayoutOption.ReadOrPaper(parsed.GetValue(layoutFile), parsed.InvocationConfiguration.Error);
                var options = new ShiftOptions
                {
                    Hours = parsed.GetValue(hours),
                    Fill = parsed.GetValue(fill),
                    TotesAnHour = parsed.GetValue(rate),
                    OrderSize = parsed.GetValue(orderSize),
                    Skus = parsed.GetValue(skus),
                    UrgentShare = parsed.GetValue(urgent),
                    AnyInput = parsed.GetValue(anyInput),
                };
                var rows = ShiftGenerator.Generate(layout, options, parsed.GetValue(seed), cancellation);
                CommandOutput.Write(parsed, file, writer => WorkloadFile.Write(writer, rows));
                Describe(rows, options, layout, parsed.InvocationConfiguration.Error);
                return Task.FromResult(ExitCode.Done);
            }
        );
        return command;
    }

    private static Option<T> Number<T>(string name, string helpName, string description, T usual) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            DefaultValueFactory = _ => usual,
        };

    private static void Describe(IReadOnlyList<WorkloadRow> rows, ShiftOptions options, Layout layout, TextWriter writer)
    {
        var fetches = rows.Where(row => row.Kind == RowKind.Fetch).ToList();
        var orders = fetches.Where(row => row.Sequence.Length > 0).DistinctBy(row => row.Sequence).Count();
        var urgent = fetches.Count(row => row.Priority > 0);
        writer.WriteLine(
            $"{options.StockOf(layout):N0} totes in stock; "
                + $"{fetches.Count - urgent:N0} fetched in {orders:N0} orders, and {urgent:N0} urgently."
        );
        if (fetches.Count < (0.8 * options.RateOf(layout) * options.Hours) - (4 * options.OrderSize))
        {
            writer.WriteLine(
                "warning: too many totes are away at once, so orders were cut short. Lower --rate, or raise --fill."
            );
        }
    }
}
