using System.Globalization;
using AreaActors.Files.Tables;

namespace AreaActors.Studies.Reports;

/// <summary>A stretch of time that a chart shades, such as an outage.</summary>
internal sealed record TimeBand(string Name, string Colour, long FromMs, long ToMs);

/// <summary>
/// The time that a report's charts cover. Times count from a midnight, whose date is known if the workload has dates.
/// </summary>
internal sealed record TimeAxis(long FromMs, long ToMs, DateOnly? FirstDay = null)
{
    private static readonly int[] TickSeconds = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];

    public IReadOnlyList<TimeBand> Bands { get; init; } = [];

    public IEnumerable<(double Share, string Name)> Ticks
    {
        get
        {
            var leastSeconds = (ToMs - FromMs) / 1000.0 / 12;
            var listedSeconds = TickSeconds.FirstOrDefault(seconds => seconds >= leastSeconds);
            var stepMs = listedSeconds > 0 ? listedSeconds * 1000L : (long)Chart.RoundStep(leastSeconds / 86_400) * Moment.DayMs;
            for (var ms = (long)Math.Ceiling((double)FromMs / stepMs) * stepMs; ms <= ToMs; ms += stepMs)
            {
                yield return (
                    ShareOf(ms),
                    stepMs >= 60_000 && ms % Moment.DayMs == 0 && NamesDays ? DayOf(ms) : ClockOf(ms, stepMs < 60_000)
                );
            }
        }
    }

    private bool NamesDays => FirstDay is not null || ToMs > Moment.DayMs;

    /// <summary>From 0 at its start to 1 at its end.</summary>
    public double ShareOf(long ms) => Math.Clamp((double)(ms - FromMs) / (ToMs - FromMs), 0, 1);

    public string NameOf(long ms, bool withSeconds = false) => $"{(NamesDays ? $"{DayOf(ms)}, " : "")}{ClockOf(ms, withSeconds)}";

    private static long DaysBefore(long ms) => (long)Math.Floor((double)ms / Moment.DayMs);

    private static string ClockOf(long ms, bool withSeconds) =>
        TimeSpan.FromMilliseconds(ms - (DaysBefore(ms) * Moment.DayMs))
            .ToString(withSeconds ? @"hh\:mm\:ss" : @"hh\:mm", CultureInfo.InvariantCulture);

    private string DayOf(long ms) =>
        FirstDay?.DayNumber + DaysBefore(ms) is { } day and >= 0 && day <= DateOnly.MaxValue.DayNumber
            ? DateOnly.FromDayNumber((int)day).ToString("d MMM yyyy", CultureInfo.InvariantCulture)
            : $"day {DaysBefore(ms) + 1}";
}
