using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;

namespace AreaActors.Domain.Tests;

/// <summary>With the longest names allowed, in letters that take three bytes each.</summary>
public sealed class FrameTests
{
    [Fact]
    public void A_backlog_of_the_longest_notes_goes_in_packets_that_fit_a_frame()
    {
        var coordinator = new Coordinator(Pictures.OneArea, new MachineSettings());
        for (var i = 0; i < 250; i++)
        {
            coordinator.Tell(
                0,
                new Note
                {
                    Admit = new Admit
                    {
                        Id = long.MaxValue,
                        Bag = new BagFacts
                        {
                            Id = Name(i),
                            Flight = Name(i),
                            Input = Name(i)[..LayoutReader.LongestId],
                            DueMs = -1,
                        },
                    },
                }
            );
            var rows = Enumerable.Repeat(LayoutReader.MostCells, LayoutReader.MostRows).ToList();
            coordinator.Tell(
                0,
                new Note
                {
                    RoomWanted = new HandOver
                    {
                        Bag = Name(i),
                        LeftSteps = { rows },
                        RightSteps = { rows },
                    },
                }
            );
        }

        var packets = coordinator.TakeCommit().Packets;

        Assert.Equal(500, packets.Sum(packet => packet.Notes.Count));
        Assert.All(packets, packet => Assert.InRange(packet.CalculateSize(), 1, FaultyEngine.FrameBytes - 1));
    }

    [Fact]
    public void The_longest_answers_fit_a_frame()
    {
        using var store = new Store(Layout.Paper);
        const int Bags = 2 * MachineSettings.PageSize;
        for (var i = 0; i < 3 * Bags; i++)
        {
            store.Call(
                new Command
                {
                    Bag = Name(i),
                    Flight = Name(i / Bags),
                    Input = "I1",
                }
            );
        }

        store.RunTo(3 * 3_600_000);
        var delivered = store.Request(Name(0));
        store.RunTo(4 * 3_600_000);
        var stuck = store.Areas.First().State.Bags.Values.Select(bag => bag.Id).ToList();
        store.Block(stuck.Select(store.CellOf));
        stuck.ForEach(bag => store.Fetch(bag));

        Reply[] answers =
        [
            store.Engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Status }),
            store.Engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Request, Request = delivered }),
            store.Engine.Ask(0, new Query { Topic = Query.Types.Kind.Shuttles }),
            store.Engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Waits }),
        ];

        int[] pages =
        [
            answers[0].Status.Open.Count,
            answers[1].Request.Delivered.Count,
            answers[2].Shuttles.Count,
            answers[3].Status.Waiting.Count,
        ];
        Assert.All(pages, count => Assert.Equal(MachineSettings.PageSize, count));
        Assert.All(answers, answer => Assert.InRange(answer.CalculateSize(), 1, FaultyEngine.FrameBytes - 1));
    }

    private static string Name(int number) => new((char)(0x4E00 + number), MachineSettings.MaxIdLength);
}
