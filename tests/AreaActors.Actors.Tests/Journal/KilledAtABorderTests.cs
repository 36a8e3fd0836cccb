using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

/// <summary>
/// Earlier releases wrote these stores, and were killed while the three bags of R1 were on their way to another area's output.
/// In a rescue O1 is blocked, so they go next door. In a transit O2 is blocked too, so they go on to the third area.
/// </summary>
public sealed class KilledAtABorderTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static Layout ThreeAreas =>
        new LayoutBuilder
        {
            Width = 9,
            Height = 3,
            Areas = [new("A1", 1, 3), new("A2", 4, 6), new("A3", 7, 9)],
            Inputs = [new("I1", new(1, 1))],
            Outputs = [new("O1", new(2, 1)), new("O2", new(5, 1)), new("O3", new(9, 1))],
            LaneRows = [1],
        }.Build();

    /// <param name="sample">Its last writes have a bag on the border, and its snapshots hold hand-overs.</param>
    /// <param name="lastWrite">
    /// If given, the snapshots and all later writes are dropped, which is how an earlier kill would have left the journal.
    /// </param>
    [Theory]
    [InlineData("store-1-rescue", null)]
    [InlineData("store-1-transit", null)]
    [InlineData("store-1-transit", 55)] // The sender has asked for a room.
    [InlineData("store-2-rescue", null)]
    [InlineData("store-2-rescue", 44)] // The second bag has asked for a room.
    [InlineData("store-2-rescue", 46)] // The receiver has lent it one.
    [InlineData("store-2-transit", null)]
    [InlineData("store-2-transit", 38)] // The receiver has been asked for a room.
    [InlineData("store-2-transit", 53)] // Two bags are crossing, and the third has asked.
    public async Task The_store_opens_and_finishes_its_work(string sample, int? lastWrite)
    {
        File.Copy(Repository.PathOf($"tests/AreaActors.Actors.Tests/Samples/{sample}.sqlite"), scratch.Db);
        if (lastWrite is not null)
        {
            Scratch.Sql(scratch.Db, "DELETE FROM area_actors_snapshot");
            Scratch.Sql(scratch.Db, $"DELETE FROM area_actors_journal WHERE ordering > {lastWrite}");
        }

        await using (
            var node = await TestNode.StartAsync(
                scratch.Db,
                options => (options.Layout, options.Retention) = (ThreeAreas, TimeSpan.FromDays(36_500))
            )
        )
        {
            Assert.True(await node.DeliverAsync("F") is { Id: "R1", Delivered.Count: 3 });
        }

        TestNode.AssertSound(scratch.Db, 3);
    }

    public void Dispose() => scratch.Dispose();
}
