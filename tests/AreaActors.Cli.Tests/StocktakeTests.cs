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
