using AreaActors.Domain.Protocol;

namespace AreaActors.Simulation.Faults;

/// <summary>The address and journal of an area or the coordinator, which outlive each of its owners.</summary>
internal sealed class Seat(FaultyEngine engine, int index, StoredJournal journal)
{
    private Owner? current;
    private bool isAbandoned;
    private long awayUntilMs;
    private (long ErrorMs, bool ForGood) nextClock;

    public int Index => index;

    public StoredJournal Journal => journal;

    /// <summary>An owner that was given up for dead and has woken. Senders with old addresses still reach it.</summary>
    public Owner? Woken { get; set; }

    /// <summary>A message that comes while there is no owner is lost.</summary>
    public void Deliver(Mail mail, object? caller) =>
        (Woken is { IsDead: false } && engine.Dice.Random.Chance(0.5) ? Woken : current)?.Post(mail, caller);

    public void Start()
    {
        if (engine.Agenda.NowMs < awayUntilMs)
        {
            engine.Agenda.At(awayUntilMs, Start);
        }
        else if (!isAbandoned)
        {
            current = new Owner(engine, this, nextClock.ErrorMs);
            nextClock = nextClock.ForGood ? nextClock : default;
            current.Activate();
        }
    }

    public bool HasOwner => current is not null;

    /// <summary>Its owner dies, and the next starts at that time.</summary>
    public void TakeAway(long untilMs)
    {
        awayUntilMs = Math.Max(awayUntilMs, untilMs);
        if (current is { } owner)
        {
            Replace(owner, afterMs: 0);
            owner.Die();
        }
    }

    /// <summary>Its owner dies, and no other ever starts.</summary>
    public void Abandon()
    {
        isAbandoned = true;
        current?.Die();
    }

    /// <summary>Its owner dies. The next one, or every later one, runs on a machine whose clock is wrong by so much.</summary>
    public void MoveToWrongClock(long errorMs, bool forGood)
    {
        nextClock = (errorMs, forGood);
        current?.Die();
    }

    /// <summary>Gives up on an owner, dead or not, and recovers the next after a wait.</summary>
    public void Replace(Owner owner, int afterMs)
    {
        if (owner == current)
        {
            current = null;
            engine.Agenda.After(afterMs, Start);
        }
    }
}
