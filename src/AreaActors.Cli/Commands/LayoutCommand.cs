using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Cli.Studies;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;
using AreaActors.Studies.Days;
using AreaActors.Studies.Reports;

namespace AreaActors.Cli.Commands;

/// <summary><c>layout</c>, with its <c>make</c>, <c>check</c> and <c>draw</c>.</summary>
internal static class LayoutCommand
{
    private const int MostDecks = 1_000;
    private const double UsualDensity = 0.85;

    public static Command Create() =>
        new(
            "layout",
            "Make, check, draw or optimise a store's floor plan.\nExample: area-actors layout make --capacity 800 --out store.json"
        )
        {
            Make(),
            Check(),
            Draw(),
            OptimiseCommand.Create(),
        };

    public static Option<string> KindOption() =>
        new Option<string>("--kind")
        {
            Description = "Where ports and lanes go.",
            DefaultValueFactory = _ => "same-side",
        }.AcceptOnlyFromAmong("same-side", "opposite", "roadmap");

    public static LayoutKind KindOf(string word) =>
        Enum.Parse<LayoutKind>(word.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    public static Option<double?> AspectOption() =>
        new("--aspect")
        {
            Description = "The grid's shape, in cells. [default: 1:10]",
            HelpName = "ROWS:COLUMNS",
            CustomParser = ParseAspect,
        };

    private static Command Make()
    {
        var kind = KindOption();
        var capacity = new Option<int?>("--capacity")
        {
            Description =
                $"The least number of bags to store, on all decks together. [default: {DayOptions.PaperCapacity} for each deck]",
        };
        var decks = new Option<int?>("--decks")
        {
            Description = "Make so many levels or halls, all alike. --aspect, --inputs and --outputs then describe one.",
        };
        var aspect = AspectOption();
        var inputs = new Option<int?>("--inputs")
        {
            Description = "The number of inputs. [default: as many as outputs, or one fewer for same-side]",
        };
        var outputs = new Option<int?>("--outputs") { Description = "The number of outputs. [default: one for each 390 places]" };
        var bufferRoad = new Option<bool>("--buffer-road")
        {
            Description = "For a roadmap, add a lane row behind the two storage rows nearest the outputs.",
        };
        var hall = new HallOptions();
        var like = new Option<string>("--like")
        {
            Description = "Take cell size, speeds, convoys and port times from this layout. [default: the paper's]",
            HelpName = "FILE",
        };
        var name = new Option<string>("--name") { Description = "What the layout is called." };
        var file = new Option<string>("--out")
        {
            Description = "The file to write. [default: standard output]",
            HelpName = "FILE",
        };
        var command = new Command(
            "make",
            "Fill a hall, or make the smallest layout of a kind that holds a capacity.\n"
                + "Example: area-actors layout make --hall 60x30 --pillars 12x10 --inputs 5 --outputs 8 --out store.json"
        )
        {
            kind,
            capacity,
            decks,
            aspect,
            inputs,
            outputs,
            bufferRoad,
            like,
            name,
            file,
        };
        Array.ForEach(hall.All, command.Add);
        command.SetAction(parsed =>
        {
            CommandOutput.Check(written: [parsed.GetValue(file)], read: [parsed.GetValue(like)]);
            var hardware = LayoutOption.ReadOrPaper(parsed.GetValue(like), parsed.InvocationConfiguration.Error);
            var floor = hall.Read(parsed);
            if (floor is not null && parsed.IsGiven(aspect))
            {
                throw new BadInputException("--hall decides what --aspect would set. Leave one of them out.");
            }

            var layoutKind = KindOf(parsed.GetRequiredValue(kind));
            var deckCount = parsed.GetValue(decks) is null or (>= 1 and <= MostDecks)
                ? parsed.GetValue(decks)
                : throw new BadInputException($"--decks must be from 1 to {MostDecks:N0}.");
            var onEachDeck = parsed.GetValue(capacity) is { } whole
                ? (whole < 1 ? whole : (int)Math.Ceiling((double)whole / (deckCount ?? 1)))
                : DayOptions.PaperCapacity;
            var places = floor?.CellsOf(hardware) is var (columns, rows) ? UsualDensity * columns * rows : onEachDeck;
            var outputCount = parsed.GetValue(outputs)
                ?? Math.Clamp((int)Math.Round(places / 390), 1, LayoutWish.MostPorts);
            var inputCount = parsed.GetValue(inputs)
                ?? Math.Max(1, layoutKind == LayoutKind.SameSide ? outputCount - 1 : outputCount);
            var wish = new LayoutWish(layoutKind, onEachDeck, parsed.GetValue(aspect) ?? 10, inputCount, outputCount)
            {
                Name = parsed.GetValue(name),
                BufferRoad = parsed.GetValue(bufferRoad),
            };
            var layout = floor?.Fill(wish, parsed.GetValue(hall.Areas), hardware)
                ?? LayoutMaker.WithHardware(LayoutMaker.Make(wish), hardware);
            if (parsed.IsGiven(capacity) && layout.Capacity < onEachDeck)
            {
                throw new BadInputException(
                    $"The hall holds {layout.Capacity:N0} bags, and --capacity asks for {onEachDeck:N0} in it. "
                        + "Give fewer inputs or areas, or more decks."
                );
            }

            layout = deckCount is null ? layout : LayoutMaker.Stack(layout, deckCount.Value, parsed.GetValue(name));
            CommandOutput.Write(parsed, file, writer => writer.Write(layout.ToJson()));
            Describe(layout, parsed.InvocationConfiguration.Error);
        });
        return command;
    }

    private static Command Check()
    {
        var file = new Argument<string>("FILE") { Description = "The layout." };
        var command = new Command(
            "check",
            "Check a layout, and print its size and density.\nExample: area-actors layout check store.json"
        )
        {
            file,
        };
        command.SetAction(parsed => Describe(Read(parsed, file), parsed.InvocationConfiguration.Output));
        return command;
    }

    private static Command Draw()
    {
        var file = new Argument<string>("FILE") { Description = "The layout." };
        var svg = new Option<string>("--svg") { Description = "Write a picture to this file, and no text.", HelpName = "FILE" };
        var wrap = new Option<int>("--wrap")
        {
            Description = "Columns of the grid in a line of text.",
            DefaultValueFactory = _ => 100,
        };
        var command = new Command(
            "draw",
            "Draw a layout as text or as a picture.\nExample: area-actors layout draw store.json --svg store.svg"
        )
        {
            file,
            svg,
            wrap,
        };
        command.SetAction(parsed =>
        {
            var columns = parsed.GetValue(wrap) is >= 1 and var given
                ? given
                : throw new BadInputException("--wrap must be 1 or more.");
            var layout = Read(parsed, file);
            CommandOutput.Check(written: [parsed.GetValue(svg)], read: [parsed.GetValue(file)]);
            CommandOutput.Write(parsed, svg, writer =>
            {
                if (parsed.GetValue(svg) is null)
                {
                    LayoutPicture.Write(layout, columns, writer);
                }
                else
                {
                    writer.Write(new LayoutMap(layout, []).Alone().Markup);
                }
            });
        });
        return command;
    }

    private static Layout Read(ParseResult parsed, Argument<string> file) =>
        LayoutOption.Read(parsed.GetRequiredValue(file), parsed.InvocationConfiguration.Error);

    private static double? ParseAspect(ArgumentResult result)
    {
        var parts = result
            .Tokens[0]
            .Value.Split(':', 'x')
            .Select(part =>
                double.TryParse(part, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : 0
            )
            .ToArray();
        if (parts.Length > 2 || parts.Contains(0))
        {
            result.AddError($"--aspect is {Wording.Quote(result.Tokens[0].Value)}. Give rows to columns, such as 1:10.");
        }

        return parts.Length == 1 ? parts[0] : parts[1] / parts[0];
    }

    private static void Describe(Layout layout, TextWriter writer)
    {
        var cells = (double)layout.Width * layout.Height;
        var (length, depth) = (layout.Width * layout.CellWidthMetres, layout.Height * layout.CellDepthMetres);
        writer.WriteLine($"Layout    {Wording.Quote(layout.Name)}");
        writer.WriteLine(
            $"Grid      {layout.Width} x {layout.Height} cells, {length:0.#} x {depth:0.#} m, "
                + $"{length * depth:N0} square metres for the grid alone"
        );
        writer.WriteLine($"Capacity  {layout.Capacity:N0} bags, {100 * layout.Capacity / cells:0.0}% of the cells");
        if (layout.Decks.Count > 0)
        {
            writer.WriteLine($"Decks     {layout.Decks.Count:N0}");
        }

        writer.WriteLine($"Areas     {layout.Areas.Count:N0}, each keeping {layout.Reserve} storage cells free");
        writer.WriteLine($"Ports     {layout.Inputs.Count:N0} in, {layout.Outputs.Count:N0} out");
    }
}
