namespace AreaActors.Domain.Protocol;

internal sealed partial class LedgerBag
{
    public bool HasGone => Stage is BagStage.Delivered or BagStage.Removed;

    /// <summary>Whether no area has it any more.</summary>
    public bool IsFinished => HasGone && !AwaitsLift;

    /// <summary>Whether it is in the store and held. A bag that left while held keeps its hold, in case it comes again.</summary>
    public bool IsHeld => Facts.Held && !HasGone;
}

internal sealed partial class LedgerRequest
{
    public bool IsFetch => Bag.Length > 0;

    /// <summary>Whether the bag is stored, and could be unloaded for this request.</summary>
    public bool Accepts(LedgerBag? bag) =>
        bag is { Stage: BagStage.Stored, Facts: var facts }
        && facts.Flight == Flight
        && !facts.IsHeldFrom(StoredTerms)
        && (IsFetch ? facts.Id == Bag : !facts.Fetched);

    public bool IsFinished => Debt == 0 && Unloading == 0;

    /// <summary>When it opens or opened. Its age counts from then.</summary>
    public long OpensMs => HasOpeningMs ? OpeningMs : MadeMs;

    public RequestView.Types.Kind Stage =>
        Cancelled ? RequestView.Types.Kind.Cancelled
        : IsFinished ? RequestView.Types.Kind.Done
        : RequestView.Types.Kind.Open;

    /// <summary>All the bags that it is owed, the delivered ones included.</summary>
    public int Owed => Debt + Unloading + Delivered.Count;

    /// <summary>The debt that is left if it is owed at most so many in all.</summary>
    public int DebtIfOwed(int bags) => Math.Clamp(bags - Unloading - Delivered.Count, 0, Debt);

    /// <summary>The part of the debt that areas have been given.</summary>
    public int Shared
    {
        get
        {
            var shared = 0;
            for (var i = 0; i < Shares.Count; i++)
            {
                shared += Shares[i].Count;
            }

            return shared;
        }
    }
}

internal sealed partial class PendingCall
{
    /// <summary>All the flights that are locked for it.</summary>
    public IEnumerable<string> Flights => Flight.Length == 0 ? [] : MoreFlights.Prepend(Flight);
}

internal sealed partial class Reply
{
    public static Reply Refuse(Types.Kind refusal, string reason) => new() { Refusal = refusal, Reason = reason };
}
