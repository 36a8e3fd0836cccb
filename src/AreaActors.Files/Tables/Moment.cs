namespace AreaActors.Files.Tables;

internal enum MomentKind : byte
{
    Seconds,
    Clock,

    /// <summary>A date, with or without a time of day and an offset.</summary>
    Dated,
}

/// <summary>
/// A time as a file wrote it. <paramref name="Ms"/> counts from midnight: of <see cref="Date"/>, if there is one.
/// </summary>
internal readonly record struct Moment(MomentKind Kind, long Ms)
{
    public const long HourMs = 3_600_000;
    public const long DayMs = 24 * HourMs;

    /// <summary>About 317 years, which leaves space for Unix times.</summary>
    public const long MostSeconds = 10_000_000_000;

    public DateOnly? Date { get; init; }

    /// <summary>How far the clock is ahead of UTC, if the file says.</summary>
    public long? OffsetMs { get; init; }

    /// <summary>For dated moments: a number to compare and subtract them by.</summary>
    public long InstantMs => ((Date?.DayNumber ?? 0) * DayMs) + Ms - (OffsetMs ?? 0);

    public static long MsOf(double seconds) => (long)Math.Round(seconds * 1000, MidpointRounding.AwayFromZero);
}
