using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Cli.Stocktakes;

/// <summary>A bag as the store has it. Only a stored bag has a cell, and it may lack one while it crosses a border or its area is away.</summary>
internal sealed record BookedBag(string Id, string Flight, BagState State, Cell? Cell, bool HasOpenOrder = false);

/// <summary>A counted bag that is not at rest on its cell in the books. With no <paramref name="Booked"/>, it is to be adopted.</summary>
internal sealed record Misplaced(CountedBag Counted, BookedBag? Booked);

/// <summary>What must change for the store to agree with a stocktake.</summary>
internal sealed class Differences
{
    public Differences(IReadOnlyList<CountedBag> counted, IReadOnlyList<BookedBag> booked)
    {
        (Booked, CountedBags) = (booked, counted.Count);
        var found = counted.Select(bag => bag.Id).ToHashSet();
        var stored = booked.Where(bag => bag.State == BagState.Stored).ToDictionary(bag => bag.Id);

        // A queued bag cannot be relocated, so one that stands on the grid is removed and then adopted.
        ToRemove = [.. booked.Where(bag => found.Contains(bag.Id) == (bag.State == BagState.Queued))];
        LeftQueued = [.. booked.Where(bag => bag.State == BagState.Queued && !found.Contains(bag.Id))];
        ToPlace =
        [
            .. counted
                .Select(bag => new Misplaced(bag, stored.GetValueOrDefault(bag.Id)))
                .Where(bag => bag.Booked is not { HasOpenOrder: false } || bag.Booked.Cell != bag.Counted.Cell),
        ];
        ToRebook =
        [
            .. counted
                .Where(bag => stored.TryGetValue(bag.Id, out var known) && known.Flight != bag.Flight)
                .Select(bag => (bag, stored[bag.Id].Flight)),
        ];
        Taken = [.. counted.Select(bag => bag.Cell), .. booked.Select(bag => bag.Cell).OfType<Cell>()];
    }

    public IReadOnlyList<BookedBag> Booked { get; }

    public int CountedBags { get; }

    public IReadOnlyList<BookedBag> ToRemove { get; }

    public IReadOnlyList<Misplaced> ToPlace { get; }

    public IReadOnlyList<(CountedBag Counted, string BookedFlight)> ToRebook { get; }

    public IReadOnlyList<BookedBag> LeftQueued { get; }

    /// <summary>The cells that hold a bag, on the floor or in the books.</summary>
    public HashSet<Cell> Taken { get; }

    public int Count => ToRemove.Count + ToPlace.Count + ToRebook.Count;

    public void Write(TextWriter output)
    {
        IEnumerable<string> lines =
        [
            .. ToRemove.Select(bag =>
                $"remove    {bag.Id} {(bag.State == BagState.Queued ? "from its queue, since it is on the grid" : $"from {Place(bag)}")}"
            ),
            .. ToPlace.Select(bag =>
                bag switch
                {
                    (var counted, null) => $"adopt     {counted.Id} of {counted.Flight} on {counted.Cell}",
                    var (counted, booked) when booked.Cell == counted.Cell =>
                        $"relocate  {counted.Id} to {counted.Cell}, to end its open order",
                    var (counted, booked) => $"relocate  {counted.Id} from {Place(booked)} to {counted.Cell}",
                }
            ),
            .. ToRebook.Select(bag => $"rebook    {bag.Counted.Id} from {bag.BookedFlight} to {bag.Counted.Flight}"),
            .. LeftQueued.Select(bag => $"queued    {bag.Id} of {bag.Flight} is left in its queue"),
        ];
        foreach (var line in lines)
        {
            output.WriteLine(Wording.Printable(line));
        }

        var adopted = ToPlace.Count(bag => bag.Booked is null);
        output.WriteLine(
            Count == 0
                ? "The store agrees with the file."
                : $"To adopt: {adopted:N0}. To relocate: {ToPlace.Count - adopted:N0}. To rebook: {ToRebook.Count:N0}. To remove: {ToRemove.Count:N0}."
        );
    }

    private static string Place(BookedBag bag) => bag.Cell?.ToString() ?? "an unknown cell";
}
