using AreaActors.Simulation.Engines;

namespace AreaActors.Testing.Time;

/// <summary>
/// The world's clock as a <see cref="TimeProvider"/>. Its timers fire as the <see cref="Scheduler"/> moves that.
/// </summary>
internal sealed class VirtualTime(World world, Scheduler scheduler, DateTimeOffset start) : TimeProvider
{
    public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

    public override long TimestampFrequency => 1000;

    /// <summary>Rounds up, so that nothing happens early.</summary>
    public static long MsOf(TimeSpan span) => (long)Math.Ceiling(span.TotalMilliseconds);

    public override DateTimeOffset GetUtcNow() => start.ToUniversalTime().AddMilliseconds(world.NowMs);

    public override long GetTimestamp() => world.NowMs;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        ArgumentNullException.ThrowIfNull(callback);
        var timer = new VirtualTimer(scheduler, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    private sealed class VirtualTimer(Scheduler scheduler, Action fire) : ITimer
    {
        // Each change leaves what was scheduled before it to do nothing.
        private int version;
        private volatile bool isDisposed;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(dueTime, Timeout.InfiniteTimeSpan);
            ArgumentOutOfRangeException.ThrowIfLessThan(period, Timeout.InfiniteTimeSpan);
            var current = Interlocked.Increment(ref version);
            if (dueTime != Timeout.InfiniteTimeSpan)
            {
                Schedule(current, MsOf(dueTime), MsOf(period));
            }

            return !isDisposed;
        }

        public void Dispose() => isDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }

        private void Schedule(int scheduled, long dueMs, long periodMs) => scheduler.After(dueMs, () =>
            {
                if (isDisposed || scheduled != Volatile.Read(ref version))
                {
                    return;
                }

                if (periodMs > 0)
                {
                    Schedule(scheduled, periodMs, periodMs);
                }

                fire();
            });
    }
}
