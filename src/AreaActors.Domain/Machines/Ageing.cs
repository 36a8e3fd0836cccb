namespace AreaActors.Domain.Machines;

/// <summary>
/// The one exception to priority, for requests and sequences alike. When the oldest work at a place has been passed over for
/// <see cref="Waits.PatienceMs"/>, it is served once, and the count begins again. So old work keeps moving, and urgent work
/// never waits behind a whole backlog.
/// </summary>
internal sealed class Ageing(Waits waits)
{
    private long? work;
    private long sinceMs;

    /// <summary>When the work goes first if it is still passed over, or <see cref="Machine.Never"/>.</summary>
    public long GoesFirstAtMs => work is null ? Machine.Never : sinceMs + waits.PatienceMs;

    /// <summary>
    /// Notes the number of the oldest work that is being passed over, if any, and says whether that now goes first.
    /// </summary>
    public bool GoesFirst(long? passedOver, long nowMs)
    {
        (work, sinceMs) = (passedOver, passedOver == work ? sinceMs : nowMs);
        return nowMs >= GoesFirstAtMs;
    }
}
