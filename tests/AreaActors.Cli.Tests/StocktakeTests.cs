using AreaActors.Actors;
using AreaActors.Cli.Stocktakes;
using AreaActors.Planning;
using CsCheck;

namespace AreaActors.Cli.Tests;

/// <summary>What needs no store. The server's tests apply stocktakes to a running one.</summary>
public sealed class StocktakeTests
{
    private static readonly Layout Pillars = Layout.Read(Repository.LayoutPath("pillars"));

    [Fact]
    public void A_file_is_read_as_a_spreadsheet_saves_it()
    {
        var bags = StocktakeFile.Parse(
            "Count of hall 2\r\n\r\nY;X;Bag;Flight;Due;Seen by\r\n2;1;=\"007\";LH400;2026-03-04T09:30+01:00;me\r\n3;1;008;LH400;90,5;\r\n4;1;009;LH401;;\r\n",
            "count.csv",
            Pillars
        );

        Assert.Equal(
            ["007 LH400 (1,2) 2026-03-04T08:30:00+00:00", "008 LH400 (1,3) 90.5", "009 LH401 (1,4) "],
            bags.Select(bag => $"{bag.Id} {bag.Flight} {bag.Cell} {bag.Due}")
        );
    }

    [Theory]
    [InlineData("a,F,1,3,", "also on line 2")]
    [InlineData("b,F,1,2,", "(1,2) is also on line 2")]
    [InlineData("b,F,0,2,", "from 1 to")]
    [InlineData("b,F,1,999,", "from 1 to")]
    [InlineData("b,F,OBSTACLE,", "is an obstacle")]
    [InlineData("b,,1,3,", "\"flight\"")]
    [InlineData("b,F\u001B1,1,3,", "control character")]
    [InlineData("2.2E+08,F,1,3,", "2.2E+08")]
    [InlineData("b,F,1,3,09:30", "date and time")]
    public void A_wrong_row_is_named_by_file_and_line(string row, string cause)
    {
        var obstacle = Pillars.Obstacles.First();
        var text = $"bag,flight,x,y,due\na,F,1,2,\n{row.Replace("OBSTACLE", $"{obstacle.X},{obstacle.Y}")}\n";

        var message = Assert.Throws<BadInputException>(() => StocktakeFile.Parse(text, "count.csv", Pillars)).Message;

        Assert.Matches(@"^count\.csv\D+3\b", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData(
        "",
        "20 of 20 stored bags would be removed. The file lists no bag",
        "R1, for F, would lose 15",
        "R2,",
        "R3 would end"
    )]
    [InlineData("zeros", "\"0\" where the store has \"00\". A spreadsheet", "10 of 20", "R1, for F, would lose 5", "R2,", "R3")]
    [InlineData("flights", "20 of 20 stored bags would change their flight", "R1,", "R2,")]
    [InlineData("delivered", "1 bag that the store has already delivered: gone")]
    [InlineData("two lost", "R2, for F, would lose 1 of the 3 bags")]
    [InlineData("one lost")]
    public void A_change_that_a_wrong_file_explains_is_doubted_with_its_cause_and_its_losses(
        string file,
        params string[] expected
    )
    {
        List<BookedBag> books =
            [.. Enumerable.Range(0, 20).Select(i => new BookedBag($"{i:00}", "F", BagState.Stored, new(i, 1)))];
        var floor = books.Select(bag => new CountedBag(bag.Id, bag.Flight, bag.Cell!.Value));
        var counted = file switch
        {
            "" => [],
            "zeros" => floor.Select((bag, i) => bag with { Id = $"{i}" }),
            "flights" => floor.Select(bag => bag with { Flight = "f" }),
            "delivered" => floor.Append(new CountedBag("gone", "F", new Cell(1, 2))),
            "two lost" => floor.SkipLast(2),
            _ => floor.SkipLast(1),
        };

        var doubts = Doubts.About(
            new Differences([.. counted], books),
            [new BookedBag("gone", "F", BagState.Delivered, null)],
            [new("R1", "F", null, 15), new("R2", "F", null, 3), new("R3", null, "01", 1)]
        );

        Assert.Equal(expected.Length, doubts.Count);
        Assert.All(doubts, (doubt, index) => Assert.Contains(expected[index], doubt));
    }

    [Fact]
    public void Chains_place_each_bag_once_and_only_on_a_free_cell()
    {
        var cells = Gen.Shuffle(Enumerable.Range(1, 10).Select(x => new Cell(x, 1)).ToArray());
        Gen.Select(cells, cells, Gen.Int[0, 10], Gen.Int[0, 10])
            .Sample(
                (onFloor, inBooks, counted, booked) =>
                {
                    var books = inBooks
                        .Take(Math.Min(booked, counted))
                        .Select((cell, i) => new BookedBag($"{i}", "F", BagState.Stored, cell, i % 2 == 0))
                        .ToList();
                    List<CountedBag> floor = [.. onFloor.Take(counted).Select((cell, i) => new CountedBag($"{i}", "F", cell))];
                    var cellOf = books.ToDictionary(bag => bag.Id, bag => bag.Cell!.Value);
                    var misplaced = new Differences(floor, books).ToPlace;
                    var chains = Chain.Of(misplaced);
                    foreach (var chain in Enumerable.Reverse(chains))
                    {
                        Assert.True(!chain.IsRing || cellOf.Remove(chain.Bags[^1].Counted.Id));
                        foreach (var (bag, _) in chain.Bags)
                        {
                            cellOf.Remove(bag.Id);
                            Assert.DoesNotContain(bag.Cell, cellOf.Values);
                            cellOf[bag.Id] = bag.Cell;
                        }
                    }

                    Assert.Equal(floor.ToDictionary(bag => bag.Id, bag => bag.Cell), cellOf);
                    Assert.Equal(misplaced.Count, chains.Sum(chain => chain.Bags.Count));
                }
            );
    }
}
