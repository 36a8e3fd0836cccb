using AreaActors.Files.Tables;

namespace AreaActors.Verification.Judging;

/// <summary>The part of a run that is measured, from one time up to but not including another.</summary>
internal sealed record MeasuringWindow(long FromMs, long ToMs)
{
    public static MeasuringWindow Everything { get; } = new(long.MinValue, long.MaxValue);

    /// <summary>00:00 to 24:00 of a day. The first is day 1.</summary>
    public static MeasuringWindow Day(int number) => new((number - 1) * Moment.DayMs, number * Moment.DayMs);
}
