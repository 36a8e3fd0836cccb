using System.Diagnostics;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Benchmarks;

/// <summary>Forty full decks get a forty-first. Then the command is killed ever later, on its way back and forth.</summary>
internal static class RelayoutBenchmark
{
    public static async Task RunAsync(int kills)
    {
        using var folder = new WorkFolder(DecksBenchmark.FortyDecks);
        using var postgres = new PostgresServer();
        var (grown, bags) = (LayoutMaker.Stack(Layout.Paper, 41), folder.Layout.Capacity);
        var grownFile = folder.Write("grown.json", grown.ToJson());
        foreach (var (name, database) in new[] { ("SQLite", folder.PathOf("store.db")), ("PostgreSQL", postgres.NewDatabase()) })
        {
            await FilledStore.MakeAsync(
                folder.Layout,
                database,
                [.. Enumerable.Range(0, bags).Select(bag => ($"F{bag % 2000}", (TimeSpan?)null))]
            );
            var clock = Stopwatch.StartNew();
            await ToolProcess.RunAsync(["relayout", "--db", database, "--layout", grownFile]);
            var took = clock.Elapsed;
            var (isGrown, completed) = (true, 0);
            for (var kill = 1; kill <= kills; kill++)
            {
                using (new ToolProcess(["relayout", "--db", database, "--layout", isGrown ? folder.LayoutFile : grownFile]))
                {
                    await Task.Delay(took * (0.4 + (0.7 * kill / kills)));
                }

                var found = StoredRelayout.Try(Database.Parse(database), grown);
                Assert.Equal((bags, bags, 0), (found.Store.OnGrid.Count(), found.Store.Ledger.Bags.Count, found.Refusals.Count));
                completed += isGrown == (found.Changes.Count == 0) ? 0 : 1;
                isGrown = found.Changes.Count == 0;
            }

            Console.WriteLine(
                $"{name}: {bags:N0} bags in {took.TotalSeconds:F1} s. Of {kills} kills, {kills - completed} left the old layout and {completed} the new, each with every bag."
            );
        }
    }
}
