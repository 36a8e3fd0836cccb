namespace AreaActors.Simulation.Tests;

public class SeededRandomTests
{
    [Fact]
    public void It_gives_the_known_numbers_of_SplitMix64()
    {
        var random = new SeededRandom(1234567);

        Assert.Equal(
            [6457827717110365317, 3203168211198807973, 9817491932198370423],
            new[] { random.NextBits(), random.NextBits(), random.NextBits() }
        );
    }

    [Fact]
    public void Numbers_cover_their_range_evenly()
    {
        var random = new SeededRandom(1);
        var counts = Enumerable.Range(0, 50_000).CountBy(_ => random.Next(-2, 3)).ToDictionary();

        Assert.Equal([-2, -1, 0, 1, 2], counts.Keys.Order());
        Assert.All(counts.Values, count => Assert.InRange(count, 9600, 10_400));
        Assert.InRange(Enumerable.Range(0, 10_000).Count(_ => random.Chance(0.3)), 2800, 3200);
        Assert.InRange(Enumerable.Range(0, 10_000).Count(_ => random.Next(int.MinValue, int.MaxValue) < 0), 4800, 5200);
    }

    [Fact]
    public void An_empty_range_is_refused() => Assert.Throws<ArgumentOutOfRangeException>(() => new SeededRandom(1).Next(0));
}
