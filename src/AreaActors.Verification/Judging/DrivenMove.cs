using System.Runtime.CompilerServices;
using AreaActors.Files.Traces;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// A move of a trace as motion: full acceleration, cruising and full braking, stretched evenly over the time that it took.
/// </summary>
internal sealed class DrivenMove
{
    private const double Gravity = 9.81;

    private readonly double metresPerStep;
    private readonly double acceleration;
    private readonly double topSpeed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DrivenMove(Layout layout, in TraceRecord record)
    {
        (From, Steps) = (record.From, record.From.StepsTo(record.To));
        (Start, End) = (Verifier.Seconds(record.TimeMs), Verifier.Seconds(record.EndMs));
        (StepX, StepY) = (Math.Sign(record.To.X - From.X), Math.Sign(record.To.Y - From.Y));
        metresPerStep = StepX != 0 ? layout.CellWidthMetres : layout.CellDepthMetres;
        acceleration = layout.Acceleration;
        topSpeed = Math.Min(layout.MaxSpeed, Math.Sqrt(Steps * metresPerStep * acceleration));
        LeastSeconds = (Steps * metresPerStep / topSpeed) + (topSpeed / acceleration);
    }

    public Cell From { get; }

    public int StepX { get; }

    public int StepY { get; }

    public int Steps { get; }

    public double Start { get; }

    public double End { get; }

    public double LeastSeconds { get; }

    public double Metres => Steps * metresPerStep;

    /// <summary>Friction over the whole way, and the energy of motion that the brakes take and do not win back.</summary>
    public double Joules(Layout layout)
    {
        var speed = End - Start > LeastSeconds ? topSpeed * LeastSeconds / (End - Start) : topSpeed;
        var (friction, brakingMetres) = (layout.RollingFriction * layout.MassKg * Gravity, topSpeed * topSpeed / acceleration / 2);
        var braked = Math.Max(0, (layout.MassKg * speed * speed / 2) - (friction * brakingMetres));
        return (friction * Metres) + ((1 - layout.Recovery) * braked);
    }

    public Cell CellAfter(int steps) => new(From.X + (steps * StepX), From.Y + (steps * StepY));

    /// <summary>When the shuttle has gone so many steps, and so has wholly left the cell before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TimeAfter(int steps)
    {
        // Braking mirrors speeding up, so the second half is measured back from the end.
        var flatOut =
            2 * steps <= Steps
                ? SecondsFromRest(steps * metresPerStep)
                : LeastSeconds - SecondsFromRest((Steps - steps) * metresPerStep);
        return Start + (flatOut * (End - Start) / LeastSeconds);
    }

    /// <summary>Where the shuttle is at a time, in cells along its direction of travel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PositionAt(double time)
    {
        var flatOut =
            time >= End ? LeastSeconds
            : time <= Start ? 0
            : (time - Start) / (End - Start) * LeastSeconds;
        var steps =
            2 * flatOut <= LeastSeconds
                ? MetresFromRest(flatOut) / metresPerStep
                : Steps - (MetresFromRest(LeastSeconds - flatOut) / metresPerStep);
        return (From.X * StepX) + (From.Y * StepY) + steps;
    }

    private double SecondsFromRest(double metres) =>
        2 * metres * acceleration <= topSpeed * topSpeed
            ? Math.Sqrt(2 * metres / acceleration)
            : (metres / topSpeed) + (topSpeed / acceleration / 2);

    private double MetresFromRest(double seconds) =>
        seconds * acceleration <= topSpeed
            ? acceleration * seconds * seconds / 2
            : topSpeed * (seconds - (topSpeed / acceleration / 2));
}
