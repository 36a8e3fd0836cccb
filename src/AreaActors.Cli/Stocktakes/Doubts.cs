using AreaActors.Actors;
using AreaActors.Planning.Text;

namespace AreaActors.Cli.Stocktakes;

/// <summary>A request that is still owed so many bags of a flight, or one bag.</summary>
internal sealed record OpenRequest(string Id, string? Flight, string? Bag, int StillOwed);

/// <summary>Finds the changes that a wrong file explains better than a true count. A person must confirm those.</summary>
internal static class Doubts
{
    private const double SweepingShare = 0.1;

    /// <summary>A sentence for each doubt.</summary>
    /// <param name="differences">What the stocktake would change.</param>
    /// <param name="delivered">The bags that have left, as far as the store remembers them.</param>
    /// <param name="requests">Oldest first.</param>
    public static List<string> About(
        Differences differences,
        IEnumerable<BookedBag> delivered,
        IReadOnlyList<OpenRequest> requests
    )
    {
        var adopted = differences.ToPlace.Where(bag => bag.Booked is null).Select(bag => bag.Counted.Id).ToHashSet();
        string[] back = [.. delivered.Select(bag => bag.Id).Where(adopted.Contains)];
        string[] returned = back.Length == 0 ? [] :
        [
            $"The file lists {Wording.Count(back.Length, "bag")} that the store has already delivered: {Wording.Some(back)}. "
                + "The count may be older than the pause. They would be booked in as new bags.",
        ];
        return [.. Sweeping(differences, adopted), .. returned, .. Losses(differences, requests)];
    }

    private static IEnumerable<string> Sweeping(Differences differences, HashSet<string> adopted)
    {
        var stored = differences.Booked.Count(bag => bag.State == BagState.Stored);
        var missing = differences.ToRemove.Where(bag => bag.State == BagState.Stored).Select(bag => bag.Id).ToList();
        bool IsSweeping(int count) => count > 0 && (count == stored || count > Math.Max(1, SweepingShare * stored));

        var withoutZeros = adopted.ToLookup(id => id.TrimStart('0'));
        var names = missing
            .SelectMany(id => withoutZeros[id.TrimStart('0')], (booked, counted) => (Booked: booked, Counted: counted))
            .Concat(differences.ToRebook.Select(bag => (Booked: bag.BookedFlight, Counted: bag.Counted.Flight)));
        if (names.FirstOrDefault(name => name.Booked.TrimStart('0') == name.Counted.TrimStart('0')) is { Booked: not null } cut)
        {
            yield return $"The file has {Wording.Quote(cut.Counted)} where the store has {Wording.Quote(cut.Booked)}. "
                + "A spreadsheet has probably dropped leading zeros. Import the column as text, and save it again.";
        }

        if (IsSweeping(missing.Count))
        {
            var cause = differences.CountedBags == 0
                ? "The file lists no bag at all: it may have been cut off below its header."
                : "The file must list every bag on the grid: it may cover only a part, or be of another store.";
            yield return $"{missing.Count:N0} of {Wording.Count(stored, "stored bag")} would be removed. {cause}";
        }

        if (IsSweeping(differences.ToRebook.Count))
        {
            yield return $"{differences.ToRebook.Count:N0} of {Wording.Count(stored, "stored bag")} would change their flight. "
                + "The file may spell flights in another way, or one of its columns may have been sorted alone.";
        }
    }

    // Another bag of the flight stands in for one that goes, or else the newest request is owed one fewer.
    private static IEnumerable<string> Losses(Differences differences, IReadOnlyList<OpenRequest> requests)
    {
        var removed = differences.ToRemove.Select(bag => bag.Id).ToHashSet();
        var going = removed.Concat(differences.ToRebook.Select(bag => bag.Counted.Id)).ToHashSet();
        var fetched = requests.Select(request => request.Bag).ToHashSet();
        var staying = differences.Booked
            .Where(bag => !going.Contains(bag.Id) && !fetched.Contains(bag.Id))
            .CountBy(bag => bag.Flight)
            .ToDictionary();
        foreach (var request in requests)
        {
            if (request.Bag is { } bag)
            {
                if (removed.Contains(bag))
                {
                    yield return $"{request.Id} would end without its bag {bag}.";
                }
            }
            else if (request.Flight is { } flight)
            {
                var kept = Math.Min(request.StillOwed, staying.GetValueOrDefault(flight));
                staying[flight] = staying.GetValueOrDefault(flight) - kept;
                if (kept < request.StillOwed)
                {
                    yield return $"{request.Id}, for {flight}, would lose {request.StillOwed - kept:N0} "
                        + $"of the {Wording.Count(request.StillOwed, "bag")} that it is still owed.";
                }
            }
        }
    }
}
