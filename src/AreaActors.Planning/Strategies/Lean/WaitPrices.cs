using System.Runtime.CompilerServices;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>What it costs to wait until the plan no longer keeps a cell busy.</summary>
internal readonly struct WaitPrices(Forecast forecast, long harmlessUntilMs, float loadsPerMs, int perLoad)
{
    /// <summary>A longer wait costs no more, in loads.</summary>
    private const float LongestWait = 24;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int cell) =>
        forecast.BusyUntilMs(cell) - harmlessUntilMs is > 0 and var ms ? (int)(perLoad * Math.Min(ms * loadsPerMs, LongestWait)) : 0;
}
