using AreaActors.Domain;
using AreaActors.Domain.Machines;

namespace AreaActors.Simulation.Floor;

/// <summary>Gives a <see cref="FloorEmulator"/> a thread, which sends each report when the store's clock reaches it.</summary>
internal sealed class RealTimeFloor : IEmulatedFloor, IDisposable
{
    private const int LongestWaitMs = 1000;

    private readonly FloorEmulator emulator;
    private readonly double speed;
    private readonly ManualResetEventSlim changed = new(initialState: false, spinCount: 0);
    private readonly Thread thread;
    private volatile IFloorListener? clock;
    private volatile bool stopping;

    public RealTimeFloor(FloorEmulator emulator, double speed)
    {
        (this.emulator, this.speed) = (emulator, speed);
        thread = new Thread(Run) { IsBackground = true, Name = "Floor emulator" };
        thread.Start();
    }

    public void Release(FloorRelease release, IFloorListener listener)
    {
        clock = listener;
        emulator.Release(release, listener);
        changed.Set();
    }

    // The event is not disposed of: it holds no handle, and an area may still release an order during shutdown.
    public void Dispose()
    {
        stopping = true;
        changed.Set();
        thread.Join();
    }

    private void Run()
    {
        while (!stopping)
        {
            changed.Reset();
            var waitMs = (double)LongestWaitMs;
            if (clock is { } known)
            {
                emulator.ReportUpTo(known.NowMs);
                waitMs = Math.Ceiling(((double)emulator.NextReportMs - known.NowMs) / speed);
            }

            changed.Wait(stopping ? 0 : (int)Math.Clamp(waitMs, 1, LongestWaitMs));
        }
    }
}
