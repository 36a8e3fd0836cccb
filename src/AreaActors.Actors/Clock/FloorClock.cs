namespace AreaActors.Actors.Clock;

/// <summary>One instant on the wall's clock and on the floor's, and how fast the floor's has run since.</summary>
internal sealed record ClockOrigin(long WallMs, long FloorMs, double Speed)
{
    // Whole numbers up to here are exact in a double, and sums of them cannot overflow.
    private const double MostMs = 1L << 53;

    public long FloorMsAt(double wallMs) => FloorMsAfter(wallMs - WallMs);

    public long FloorMsAfter(double elapsedWallMs) => (long)Math.Round(Math.Clamp(FloorMs + (elapsedWallMs * Speed), 0, MostMs));
}

/// <summary>
/// The floor's clock, which every node derives from the stored origin. It follows the wall's forward, and never back.
/// </summary>
internal sealed class FloorClock(ClockOrigin origin, TimeProvider time)
{
    /// <summary>What is decided within one tick is decided at one instant, and a trace's three decimals lose nothing.</summary>
    public const int TickMs = 10;

    private readonly DateTimeOffset wallOrigin = DateTimeOffset.FromUnixTimeMilliseconds(origin.WallMs);
    private readonly long started = time.GetTimestamp();
    private readonly Lock gate = new();
    private TimeSpan lead = TimeSpan.MinValue;

    public double Speed => origin.Speed;

    public long NowMs
    {
        get
        {
            lock (gate)
            {
                var wall = time.GetUtcNow() - wallOrigin;
                var steady = time.GetElapsedTime(started);
                lead = wall - steady > lead ? wall - steady : lead;
                return origin.FloorMsAfter((steady + lead).TotalMilliseconds) / TickMs * TickMs;
            }
        }
    }

    /// <summary>A time before the store was made counts as 0.</summary>
    public long ToFloorMs(DateTimeOffset wallTime) => origin.FloorMsAfter((wallTime - wallOrigin).TotalMilliseconds);

    public DateTimeOffset ToWallTime(long floorMs)
    {
        var ticks = Math.Round(((double)floorMs - origin.FloorMs) / Speed * TimeSpan.TicksPerMillisecond);
        var (least, most) = (-wallOrigin.UtcTicks, DateTimeOffset.MaxValue.UtcTicks - wallOrigin.UtcTicks);
        return wallOrigin.AddTicks(Math.Clamp((long)Math.Clamp(ticks, least, most), least, most));
    }

    /// <summary>The wall time until the clock shows a floor time. At most a minute, which any timer can wait.</summary>
    public TimeSpan Until(long floorMs) =>
        TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(((double)floorMs - NowMs) / Speed), 1, 60_000));
}
