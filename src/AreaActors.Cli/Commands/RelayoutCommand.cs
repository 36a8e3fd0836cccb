using System.CommandLine;
using AreaActors.Actors.Journal;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Cli.Commands;

/// <summary><c>relayout</c>: gives a stopped store another layout, with its bags still in it.</summary>
internal static class RelayoutCommand
{
    public static Command Create()
    {
        var database = DatabaseOption.Create();
        var file = new Option<string>("--layout")
        {
            Description = "The new layout.",
            HelpName = "FILE",
            Required = true,
        };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Say what would change and what is in the way, and write nothing. The store may be running.",
        };
        var command = new Command(
            "relayout",
            "Give a stopped store another layout. Bags stay on their cells. First pause it, wait for rest, stop it and back it up.\n"
                + "Example: area-actors relayout --db store.db --layout wider.json --dry-run"
        )
        {
            database,
            file,
            dryRun,
        };
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                    {
                        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
                        var (store, layout) = (
                            DatabaseOption.Read(parsed.GetValue(database)),
                            LayoutOption.Read(parsed.GetRequiredValue(file), error)
                        );
                        var isDry = parsed.GetValue(dryRun);
                        return Report(
                            isDry ? StoredRelayout.Try(store, layout) : StoredRelayout.Apply(store, layout, cancellation),
                            layout,
                            isDry,
                            output,
                            error
                        );
                    },
                    cancellation
                )
        );
        return command;
    }

    private static int Report(StoredRelayout relayout, Layout layout, bool isDry, TextWriter output, TextWriter error)
    {
        var store = relayout.Store;
        if (relayout.Changes.Count == 0)
        {
            output.WriteLine("The store has that layout already. Nothing was changed.");
            return ExitCode.Done;
        }

        relayout.Changes.ToList().ForEach(output.WriteLine);
        output.WriteLine(
            store.Layout.Capacity == layout.Capacity
                ? $"capacity: stays {layout.Capacity:N0}"
                : $"capacity: {store.Layout.Capacity:N0} becomes {layout.Capacity:N0}"
        );
        if (relayout.Refusals.Count > 0)
        {
            relayout.Refusals.ToList().ForEach(refusal => error.WriteLine($"error: {refusal}"));
            error.WriteLine("Nothing was changed.");
            return ExitCode.BadInput;
        }

        var blocks = store.Ledger.Blocked.ToLookup(
            cell => layout.Contains(new Cell(cell.X, cell.Y)),
            cell => $"{new Cell(cell.X, cell.Y)}"
        );
        if (blocks.Contains(false))
        {
            output.WriteLine($"blocks that end with their cells: {Wording.Some([.. blocks[false]])}");
        }

        output.WriteLine(
            $"Carried on: {Wording.Count(store.OnGrid.Count(), "stored bag")}, {Wording.Count(store.Queued.Count(), "queued bag")}, "
                + $"{Wording.Count(store.OpenRequests.Count(), "open request")} and {Wording.Count(blocks[true].Count(), "blocked cell")}."
        );
        output.WriteLine(
            isDry ? "Nothing is in the way. This was a dry run, and nothing was changed."
            : store.Ledger.PausedAreas.Count > 0
                ? "The store has the new layout. Start it with that, and resume it: it is still paused."
            : "The store has the new layout. Start it with that."
        );
        return ExitCode.Done;
    }
}
