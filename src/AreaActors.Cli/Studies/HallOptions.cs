using System.CommandLine;
using System.Globalization;
using AreaActors.Cli.Options;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;

namespace AreaActors.Cli.Studies;

/// <summary>The part of <c>layout make</c> that describes a hall. All lengths are metres.</summary>
internal sealed class HallOptions
{
    private readonly Option<string> size = new("--hall")
    {
        Description = "Fill a hall of this size in metres. The outputs stand along its length.",
        HelpName = "LENGTHxDEPTH",
    };
    private readonly Option<string> pillars = new("--pillars")
    {
        Description = "The metres from one pillar to the next, along the hall's length and its depth.",
        HelpName = "XxY",
    };
    private readonly Option<string> firstPillar = new("--first-pillar")
    {
        Description = "The centre of the bottom left pillar, in metres from that corner. [default: one spacing from each wall]",
        HelpName = "X,Y",
    };
    private readonly Option<string> pillarSize = new("--pillar-size")
    {
        Description = "The side of a pillar with its guard.",
        HelpName = "METRES",
        DefaultValueFactory = _ => "0.6",
    };
    private readonly Option<string[]> keepFree = new("--keep-free")
    {
        Description = "A place with no cells, by two opposite corners in metres from the hall's bottom left. Repeatable.",
        HelpName = "X,Y:X,Y",
    };

    public Option<int?> Areas { get; } = new("--areas")
    {
        Description =
            "The number of areas in a hall. Each keeps a column's worth of cells free. [default: one for each two outputs]",
        HelpName = "N",
    };

    public Option[] All => [size, pillars, firstPillar, pillarSize, keepFree, Areas];

    /// <summary>Null if no hall is given.</summary>
    public Hall? Read(ParseResult parsed)
    {
        (Option Needed, Option[] By)[] needs = [(size, All), (pillars, [firstPillar, pillarSize])];
        foreach (var (needed, by) in needs.Where(need => !parsed.IsGiven(need.Needed)))
        {
            if (by.FirstOrDefault(parsed.IsGiven) is { } lonely)
            {
                throw new BadInputException($"{lonely.Name} goes with {needed.Name}. Add that, or leave it out.");
            }
        }

        return parsed.GetValue(size) is { } text && Metres(size, text, "60x30") is [var length, var depth]
            ? new Hall(length, depth)
            {
                Pillars = ReadPillars(parsed),
                KeptFree = [.. (parsed.GetValue(keepFree) ?? []).Select(PlaceOf)],
            }
            : null;
    }

    /// <summary>The numbers of a value that has the same marks between them as the example.</summary>
    private static double[] Metres(Option option, string text, string example)
    {
        char[] marks = ['x', ',', ':'];
        var plain = text.Replace('X', 'x').Replace('×', 'x');
        var numbers = Array.ConvertAll(plain.Split(marks, StringSplitOptions.TrimEntries), part =>
            double.TryParse(part, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
                ? number
                : double.NaN
        );
        var hasItsMarks = plain.Where(marks.Contains).SequenceEqual(example.Where(marks.Contains));
        return hasItsMarks && Array.TrueForAll(numbers, double.IsFinite)
            ? numbers
            : throw new BadInputException(
                $"{option.Name} is {Wording.Quote(text)}. Give metres like {example}, with decimal points and no unit."
            );
    }

    private PillarGrid? ReadPillars(ParseResult parsed)
    {
        if (parsed.GetValue(pillars) is not { } text)
        {
            return null;
        }

        var spacing = Metres(pillars, text, "12x10");
        var first = parsed.GetValue(firstPillar) is { } place ? Metres(firstPillar, place, "6,5") : spacing;
        var side = pillarSize.InRange(Metres(pillarSize, parsed.GetRequiredValue(pillarSize), "0.6")[0], 0.01, 100);
        return new PillarGrid((spacing[0], spacing[1]), (first[0], first[1]), side);
    }

    private Footprint PlaceOf(string text) =>
        Metres(keepFree, text, "0,24:6,30") is [var x1, var y1, var x2, var y2] && x1 != x2 && y1 != y2
            ? new Footprint(Math.Min(x1, x2), Math.Min(y1, y2), Math.Max(x1, x2), Math.Max(y1, y2))
            : throw new BadInputException(
                $"{keepFree.Name} is {Wording.Quote(text)}, which covers no floor. Give two opposite corners."
            );
}
