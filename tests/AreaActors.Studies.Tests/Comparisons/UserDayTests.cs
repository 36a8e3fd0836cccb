using AreaActors.Files.Workloads;
using AreaActors.Planning.Layouts;
using AreaActors.Studies.Days;
using AreaActors.Studies.Optimising;

namespace AreaActors.Studies.Tests;

public sealed class UserDayTests
{
    [Fact]
    public void A_redrawn_day_is_another_day_in_which_every_request_finds_the_same_bags()
    {
        var layout = LayoutMaker.Stack(LayoutMaker.Make(new LayoutWish(LayoutKind.SameSide, 200, 5, 2, 2)), 2);
        var rows = DayGenerator.Generate(layout, DayOptions.Average.ScaledTo(400) with { RebookedShare = 0.05, FetchedShare = 0.05 }, 1);

        var redrawn = new UserDay("day", rows, new SiteWishes(layout, 8, 2)).Redrawn("day").Rows(layout, 1, default);

        static string Present(IReadOnlyList<WorkloadRow> day, int at) =>
            string.Join(' ', day.Take(at).Where(row => row.Kind == RowKind.Arrive && (row.Flight == day[at].Flight || row.Bag == day[at].Bag)).Select(row => row.Bag).Order());
        IEnumerable<(string, bool)> Decks(IEnumerable<WorkloadRow> day) => day.Select(row => (row.Bag, row.Input is "I1" or "I2")).Order();

        Assert.Equal(rows.Select(row => (row.TimeMs, row.Kind)), redrawn.Select(row => (row.TimeMs, row.Kind)));
        Assert.Equal(rows.Select(row => row.Input).Order(), redrawn.Select(row => row.Input).Order());
        Assert.Equal(Decks(rows), Decks(redrawn));
        Assert.All(Enumerable.Range(0, rows.Count).Where(at => rows[at].Kind != RowKind.Arrive), at => Assert.Equal(Present(rows, at), Present(redrawn, at)));
        Assert.InRange(Enumerable.Range(0, rows.Count).Count(at => rows[at].Bag != redrawn[at].Bag), rows.Count / 3, rows.Count);
    }
}
