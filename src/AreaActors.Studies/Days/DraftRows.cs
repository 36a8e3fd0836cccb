using System.Globalization;
using System.Runtime.InteropServices;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Studies.Days;

/// <summary>Turns drafts into the rows of one workload.</summary>
internal sealed class DraftRows
{
    // The stride shares no factor with the range, so tags look scattered and never repeat.
    private const int TagRange = 1_000_000_000;
    private const int TagStride = 387_420_489;

    private readonly IReadOnlyList<Port> inputs;
    private readonly List<WorkloadRow> rows = [];
    private int tag;

    public DraftRows(Layout layout, SeededRandom random)
    {
        inputs =
            layout.Inputs.Count > 0
                ? layout.Inputs
                : throw new BadInputException($"The layout '{layout.Name}' has no input for bags to come to. Add one.");
        tag = random.Next(TagRange);
    }

    public void Add(DayDraft draft, double stretch)
    {
        foreach (var bag in draft.Bags)
        {
            AddBag(bag, bag.ArrivesSeconds(stretch, draft.StartSeconds));
        }

        foreach (var flight in draft.Flights)
        {
            for (var block = 0; block < flight.Blocks; block++)
            {
                rows.Add(
                    new WorkloadRow(ToMs(flight.SecondsOfBlock(block, stretch)), RowKind.Request)
                    {
                        Flight = flight.Name,
                        Count = flight.BagsOfBlock(block),
                    }
                );
            }
        }
    }

    /// <summary>By time, and at one time in the order of adding, which puts a bag's rows before the request for it.</summary>
    public IReadOnlyList<WorkloadRow> InOrder()
    {
        var keys = new long[rows.Count];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = (rows[i].TimeMs / 100 * keys.Length) + i;
        }

        keys.AsSpan().Sort(CollectionsMarshal.AsSpan(rows));
        return rows;
    }

    private static long ToMs(double seconds) => (long)Math.Round(seconds * 10) * 100;

    private void AddBag(DraftBag bag, double arrivesSeconds)
    {
        tag = (tag + TagStride) % TagRange;
        var id = tag.ToString("D10", CultureInfo.InvariantCulture);
        var input = inputs[(int)(bag.InputShare * inputs.Count)].Id;
        rows.Add(
            new WorkloadRow(ToMs(arrivesSeconds), RowKind.Arrive)
            {
                Bag = id,
                Flight = bag.Booked.Name,
                Input = input,
                DueMs = ToMs(bag.Booked.DueSeconds),
            }
        );
        if (bag.Leaves != bag.Booked)
        {
            var changesMs = Math.Min(ToMs(bag.ChangesSeconds(arrivesSeconds)), ToMs(bag.Booked.OpensSeconds));
            rows.Add(
                bag.Leaves is { } other
                    ? new WorkloadRow(changesMs, RowKind.Rebook)
                    {
                        Bag = id,
                        Flight = other.Name,
                        DueMs = ToMs(other.DueSeconds),
                    }
                    : new WorkloadRow(changesMs, RowKind.Fetch) { Bag = id }
            );
        }
    }
}
