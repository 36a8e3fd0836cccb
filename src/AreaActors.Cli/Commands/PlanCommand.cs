using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using AreaActors.Cli.Puzzles;
using AreaActors.Cli.Results;
using AreaActors.Planning;

namespace AreaActors.Cli.Commands;

internal static class PlanCommand
{
    private const string RetrieveExample = "Example: area-actors plan retrieve grid.txt --output 1,1";

    public static Command Create() =>
        new("plan", $"Solves one task on a hand-drawn grid.\n{RetrieveExample}") { Retrieve(), Clear() };

    private static Command Retrieve()
    {
        var (grid, json) = (GridArgument(), JsonOption());
        var outputs = CellsOption("--output", "A cell where targets leave.");
        var command = new Command(
            "retrieve",
            $"Brings every T to an output, and says whether the plan is proven optimal.\n{RetrieveExample}"
        )
        {
            grid,
            outputs,
            json,
        };
        command.SetAction((parsed, cancellation) => SolveAsync(parsed, () =>
                {
                    var (puzzle, cells) = (Puzzle.Read(parsed.GetRequiredValue(grid)), parsed.GetRequiredValue(outputs));
                    var plan = puzzle.Retrieve(cells, cancellation);
                    if (parsed.GetValue(json))
                    {
                        PlanJson.Write(parsed.InvocationConfiguration.Output, plan, restore: null);
                    }
                    else
                    {
                        PlanDrawing.OfRetrieval(parsed.InvocationConfiguration.Output, puzzle, cells, plan, cancellation);
                    }
                }));
        return command;
    }

    private static Command Clear()
    {
        var (grid, json) = (GridArgument(), JsonOption());
        var toClear = CellsOption("--cell", "A cell that must end free.");
        var restore = new Option<bool>("--restore") { Description = "Also show the reversal, which puts every shuttle back." };
        var command = new Command(
            "clear",
            "Frees cells in the fewest steps.\nExample: area-actors plan clear grid.txt --cell 2,1 --cell 2,2 --restore"
        )
        {
            grid,
            toClear,
            restore,
            json,
        };
        command.SetAction((parsed, cancellation) => SolveAsync(parsed, () =>
                {
                    var (puzzle, cells) = (Puzzle.Read(parsed.GetRequiredValue(grid)), parsed.GetRequiredValue(toClear));
                    var plan = puzzle.Clear(cells);
                    cancellation.ThrowIfCancellationRequested();
                    var reversal = parsed.GetValue(restore) ? plan.Restore : null;
                    if (parsed.GetValue(json))
                    {
                        PlanJson.Write(parsed.InvocationConfiguration.Output, plan, reversal);
                    }
                    else
                    {
                        PlanDrawing.OfClearing(
                            parsed.InvocationConfiguration.Output,
                            puzzle,
                            cells,
                            plan,
                            reversal,
                            cancellation
                        );
                    }
                }));
        return command;
    }

    private static async Task<int> SolveAsync(ParseResult parsed, Action solve)
    {
        try
        {
            solve();
            return ExitCode.Done;
        }
        catch (NoSolutionException impossible)
        {
            await parsed.InvocationConfiguration.Error.WriteLineAsync($"No solution. {impossible.Message}");
            return ExitCode.Failed;
        }
    }

    private static Argument<string> GridArgument() =>
        new("GRID")
        {
            Description = "A text picture, top row first: '.' free, 'o' a shuttle, 'T' a shuttle to retrieve, '#' a wall.",
        };

    private static Option<bool> JsonOption() =>
        new("--json") { Description = "Print the plan as one JSON object instead of drawing it." };

    private static Option<Cell[]> CellsOption(string name, string meaning) =>
        new(name)
        {
            Description = $"{meaning} 1,1 is the bottom left. Repeat for more.",
            HelpName = "X,Y",
            Required = true,
            CustomParser = result => [.. result.Tokens.Select(token => ParseCell(name, token.Value, result))],
        };

    private static Cell ParseCell(string option, string text, ArgumentResult result)
    {
        if (
            text.Trim('(', ')', '[', ']').Split(',') is [var column, var row]
            && int.TryParse(column, CultureInfo.InvariantCulture, out var x)
            && int.TryParse(row, CultureInfo.InvariantCulture, out var y)
        )
        {
            return new Cell(x, y);
        }

        result.AddError($"{option} takes a cell as X,Y, such as 3,1, but got '{text}'.");
        return default;
    }
}
