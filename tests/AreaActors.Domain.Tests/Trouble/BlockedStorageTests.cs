using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Domain.Tests;

/// <summary>Blocked cells that the coordinator does not know of must not stop an input while there is space.</summary>
public sealed class BlockedStorageTests
{
    [Fact]
    public void An_area_that_a_block_has_made_full_passes_bags_on()
    {
        using var store = new Store(Pictures.ThreeAreas, StrategyKind.Lean);
        store.Block(new Cell(5, 3));

        for (var bag = 0; bag < 11; bag++)
        {
            store.Fill(1);
        }

        Assert.Equal([4, 3, 4], store.Areas.Select(area => area.State.OnGrid));
        Assert.DoesNotContain(store.Events, happened => happened.Told?.Note.JointStep is not null);
    }

    [Theory]
    [InlineData(StrategyKind.Lean, 0)]
    [InlineData(StrategyKind.Paper, 0)]
    [InlineData(StrategyKind.Lean, 30)]
    public void One_input_fills_the_papers_store_past_blocks_in_its_top_row(StrategyKind strategy, int atRandom)
    {
        using var store = new Store(Layout.Paper, strategy);
        var random = new SeededRandom(5);
        var columns =
            atRandom == 0 ? Enumerable.Range(50, 6) : Enumerable.Range(1, 159).OrderBy(_ => random.NextDouble()).Take(atRandom);
        store.Block(columns.Select(x => new Cell(x, 14)));

        store.Arrive(1_200);
        store.RunFor(3 * 3_600_000);

        Assert.Equal((0, 1_200), (store.Status.Queued, store.Status.Stored));
    }
}
