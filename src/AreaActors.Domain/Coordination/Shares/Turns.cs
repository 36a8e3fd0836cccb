using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>
/// Tells the areas whose turn it is. At an output, it puts a stuck sequence to the back, and moves the oldest sequence up.
/// </summary>
internal sealed class Turns(Machine coordinator, Layout layout, Ledger ledger, Presence presence)
{
    private const long NotKnown = -1;

    private readonly Sequences sequences = ledger.Sequences;
    private readonly Waits waits = new(layout, coordinator.Settings);
    private readonly Dictionary<long, long> toldAfter = [];
    private readonly Dictionary<string, Ageing> ageingByOutput = [];
    private Dictionary<string, ((long Request, int Delivered) Progress, long StuckAtMs)> firstByOutput = [];

    public long WakeAtMs { get; private set; } = Machine.Never;

    /// <summary>The request that a new share must wait for, or 0.</summary>
    public long ForShareOf(LedgerRequest request)
    {
        var after = sequences.After(request);
        if (request.Sequence.Length > 0)
        {
            toldAfter[request.Id] =
                request.Shares.Count == 0 || toldAfter.GetValueOrDefault(request.Id, NotKnown) == after ? after : NotKnown;
        }

        return after;
    }

    public void Redirected(LedgerRequest request, Terms change) => Tell(request, change);

    /// <param name="shareOut">Is called with the flight of each request whose turn has changed, which may lack shares.</param>
    public void Decide(Action<string> shareOut)
    {
        if (sequences.Lines.Count + firstByOutput.Count > 0)
        {
            PassOverTheStuck();
        }

        if (sequences.Changed.Count > 0)
        {
            MoveUpTheAged();
        }

        foreach (var id in sequences.Changed)
        {
            if (ledger.Requests.GetValueOrDefault(id) is not { IsFinished: false } request)
            {
                toldAfter.Remove(id);
            }
            else if (toldAfter.GetValueOrDefault(id, NotKnown) != sequences.After(request))
            {
                Tell(request, changed: null);
                shareOut(request.Shared < request.Debt ? request.Flight : "");
            }
        }

        sequences.Changed.Clear();
    }

    private void Tell(LedgerRequest request, Terms? changed)
    {
        var terms = new Share
        {
            Request = request.Id,
            After = sequences.After(request),
            Terms = changed ?? Terms.None,
        };
        if (request.Sequence.Length > 0)
        {
            toldAfter[request.Id] = terms.After;
        }

        var unloadingIn =
            request.Unloading > 0 && (changed is not null || request.HasOpeningMs)
                ? ledger.Flights[request.Flight].UnloadingIn
                : [];
        foreach (var area in request.Shares.Select(share => share.Area).Union(unloadingIn.Order()))
        {
            coordinator.Tell(area, new Note { ChangeTerms = terms });
        }
    }

    /// <summary>
    /// Whether a sequence waits for a held bag. It is then known to be stuck, and the sequences behind it go ahead at once.
    /// </summary>
    private bool IsHeldUp(string sequence) => ledger.IsStoppedByHolds(sequences.FirstOf(sequence));

    /// <summary>
    /// Whether an area is at work on the request's bags for an output. The ladder then delivers them or gives them back.
    /// </summary>
    private bool IsOnItsWay(LedgerRequest request, string output) =>
        request.Output == output && request.Shares.Any(share => !presence.IsOutOfService(share.Area));

    private void MoveUpTheAged()
    {
        foreach (var output in sequences.Lines.Keys.Union(ageingByOutput.Keys).ToList())
        {
            var line = sequences.Lines.GetValueOrDefault(output, []);
            var oldest = line.Count > 1 ? sequences.OldestFor(output) : null;
            if (oldest is null || oldest == line[0] || !IsOnItsWay(sequences.FirstOf(oldest), output))
            {
                ageingByOutput.Remove(output);
                continue;
            }

            ageingByOutput.TryAdd(output, new Ageing(waits));
            if (ageingByOutput[output].GoesFirst(sequences.FirstOf(oldest).Id, coordinator.NowMs) && oldest != line[1])
            {
                coordinator.Record(new Event { MovedUp = output });
            }
        }
    }

    private void PassOverTheStuck()
    {
        var earlier = firstByOutput;
        (firstByOutput, WakeAtMs) = ([], Machine.Never);
        foreach (var (output, line) in sequences.Lines.Where(line => line.Value.Count > 1).ToList())
        {
            var first = sequences.FirstOf(line[0]);
            var progress = (first.Id, first.Delivered.Count);
            var standsStill =
                ledger.Paused.Count < layout.Areas.Count
                && !ledger.Notices.IsBlocked(layout.OutputsById[output].Cell)
                && !IsOnItsWay(first, output);
            var stuckAtMs =
                standsStill && earlier.TryGetValue(output, out var seen) && seen.Progress == progress
                    ? seen.StuckAtMs
                    : coordinator.NowMs + waits.StuckSequenceMs;
            if (coordinator.NowMs >= stuckAtMs || (IsHeldUp(line[0]) && !line.TrueForAll(IsHeldUp)))
            {
                coordinator.Record(new Event { PassedOver = output });
                WakeAtMs = coordinator.NowMs + 1;
            }
            else if (standsStill)
            {
                firstByOutput[output] = (progress, stuckAtMs);
                WakeAtMs = Math.Min(WakeAtMs, stuckAtMs);
            }
        }
    }
}
