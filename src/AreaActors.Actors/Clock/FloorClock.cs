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
/// The floor's clock on one node. It counts elapsed time, and never reads the wall's clock, so it cannot follow a step of that.
/// It never goes back.
/// </summary>
/// <param name="origin">Converts between dates and floor times.</param>
/// <param name="time">Measures elapsed time.</param>
/// <param name="startMs">What it shows at first.</param>
internal sealed class FloorClock(ClockOrigin origin, TimeProvider time, long startMs = 0)
{
    /// <summary>What is decided within one tick is decided at one instant, and a trace's three decimals lose nothing.</summary>
    public const int TickMs = 10;

    // How much faster or slower it runs while it is being corrected.
    private const double Slew = 0.01;

    private readonly Lock gate = new();
    private long anchoredAt = time.GetTimestamp();
    private double anchorMs = startMs;
    private double correctionMs;
    private volatile ClockOrigin origin = origin;

    public double Speed => origin.Speed;

    /// <summary>Setting it changes what dates mean, and not what the clock shows.</summary>
    public ClockOrigin Origin
    {
        get => origin;
        set => origin = value;
    }

    public long NowMs => (long)Math.Round(ExactMs) / TickMs * TickMs;

    public double ExactMs
    {
        get
        {
            lock (gate)
            {
                return At(time.GetTimestamp());
            }
        }
    }

    /// <summary>Gains or loses so many floor milliseconds little by little, in place of any correction under way.</summary>
    public void Correct(double byMs)
    {
        lock (gate)
        {
            var now = time.GetTimestamp();
            (anchorMs, anchoredAt, correctionMs) = (At(now), now, byMs);
        }
    }

    /// <summary>Jumps to a time that another node has reached, unless this one is past it.</summary>
    public void CatchUp(long floorMs)
    {
        lock (gate)
        {
            var now = time.GetTimestamp();
            if (floorMs > At(now))
            {
                (anchorMs, anchoredAt, correctionMs) = (floorMs, now, 0);
            }
        }
    }

    /// <summary>A time before the store was made counts as 0.</summary>
    public long ToFloorMs(DateTimeOffset wallTime)
    {
        var from = origin;
        return from.FloorMsAfter((wallTime - DateTimeOffset.FromUnixTimeMilliseconds(from.WallMs)).TotalMilliseconds);
    }

    public DateTimeOffset ToWallTime(long floorMs)
    {
        var from = origin;
        var wallOrigin = DateTimeOffset.FromUnixTimeMilliseconds(from.WallMs);
        var ticks = Math.Round(((double)floorMs - from.FloorMs) / Speed * TimeSpan.TicksPerMillisecond);
        var (least, most) = (-wallOrigin.UtcTicks, DateTimeOffset.MaxValue.UtcTicks - wallOrigin.UtcTicks);
        return wallOrigin.AddTicks(Math.Clamp((long)Math.Clamp(ticks, least, most), least, most));
    }

    /// <summary>The wall time until the clock shows a floor time. At most a minute, which any timer can wait.</summary>
    public TimeSpan Until(long floorMs) =>
        TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(((double)floorMs - NowMs) / Speed), 1, 60_000));

    private double At(long timestamp)
    {
        var runMs = time.GetElapsedTime(anchoredAt, timestamp).TotalMilliseconds * Speed;
        return anchorMs + runMs + Math.Clamp(correctionMs, -runMs * Slew, runMs * Slew);
    }
}
