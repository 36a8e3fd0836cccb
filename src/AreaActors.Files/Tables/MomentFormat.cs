using System.Globalization;
using System.Text.RegularExpressions;

namespace AreaActors.Files.Tables;

/// <summary>
/// How one file writes times. Whether 03/04/2026 is in March or April is settled by its other dates, never by the locale.
/// </summary>
internal sealed partial class MomentFormat(NumberFormat numbers, IEnumerable<string> samples)
{
    private const int LongestText = 80;
    private const string Forms =
        "is not a time. Write seconds (45296.5), a clock time (12:34:56) or ISO 8601 (2026-04-03T12:34:56+02:00).";

    private static readonly string[] NamedMonthFormats = ["d MMM yyyy", "d MMMM yyyy", "d MMM yy", "MMM d yyyy", "MMMM d yyyy"];

    private readonly Lazy<bool[]> dayFirst = new(() => [.. samples.Select(EvidentOrder).OfType<bool>().Distinct()]);

    /// <summary>Throws a <see cref="FormatException"/> whose message is meant to follow the value.</summary>
    public Moment Parse(string text)
    {
        if (numbers.TryParse(text) is { } seconds)
        {
            return Math.Abs(seconds) <= Moment.MostSeconds
                ? new Moment(MomentKind.Seconds, Moment.MsOf(seconds))
                : throw new FormatException(
                    $"is beyond the limit of {Moment.MostSeconds} seconds. If it counts milliseconds, divide it by 1000."
                );
        }

        if (text.Length > LongestText)
        {
            throw new FormatException(Forms);
        }

        if (DateAndRest().Match(text) is not { Success: true } dated)
        {
            return ParseClock(text);
        }

        var rest = dated.Groups["rest"].Value;
        var clock = rest.Length == 0 ? default : ParseClock(rest);
        return clock.Ms <= Moment.DayMs
            ? clock with
            {
                Kind = MomentKind.Dated,
                Date = ParseDate(dated),
            }
            : throw new FormatException("has an hour beyond 24.");
    }

    private static Moment ParseClock(string text)
    {
        if ((Clock().Match(text) is { Success: true } plain ? plain : CompactClock().Match(text)) is not { Success: true } clock)
        {
            throw new FormatException(Forms);
        }

        var (hours, minutes, seconds) = (Whole(clock, "hours"), Whole(clock, "minutes"), Whole(clock, "seconds"));
        var half = clock.Groups["half"].Value;
        if (minutes > 59 || seconds > 60 || (half.Length > 0 && hours is 0 or > 12))
        {
            throw new FormatException("is not a time that a clock shows. Check its hours, minutes and seconds.");
        }

        hours = half.Length == 0 ? hours : (hours % 12) + (half is "p" or "P" ? 12 : 0);
        var fraction = double.Parse($"0.{clock.Groups["fraction"].Value}0", CultureInfo.InvariantCulture);
        var ms = (hours * Moment.HourMs) + (minutes * 60_000L) + Moment.MsOf(seconds + fraction);
        return new Moment(MomentKind.Clock, ms) { OffsetMs = ParseOffset(clock.Groups["zone"].Value) };
    }

    private static long? ParseOffset(string text)
    {
        if (text.Length == 0)
        {
            return null;
        }

        var offset = Offset().Match(text);
        var (hours, minutes) = (Whole(offset, "hours"), Whole(offset, "minutes"));
        return offset.Success && hours <= 14 && minutes <= 59
            ? (offset.Groups["sign"].Value == "+" ? 1 : -1) * ((hours * Moment.HourMs) + (minutes * 60_000L))
            : throw new FormatException($"ends in \"{text}\", which is not an offset from UTC. Write Z or one such as +02:00.");
    }

    /// <summary>True if the day must come first, false if the month must, and null if the text does not tell.</summary>
    private static bool? EvidentOrder(string text)
    {
        if (text.Length > LongestText || DateAndRest().Match(text) is not { Success: true } date)
        {
            return null;
        }

        return (Whole(date, "first"), Whole(date, "second")) switch
        {
            ( > 12, _) => true,
            (_, > 12) => false,
            _ => null,
        };
    }

    private static int Whole(Match match, string group) =>
        match.Groups[group] is { Success: true } digits ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
            ^(?:[A-Za-z]{3,9}day,?\s+|(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),?\s+)?
            (?: (?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})
              | (?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})(?=T)
              | (?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})
              | (?<named>[0-9]{1,2}[-\s][A-Za-z]{3,9}[-\s](?:[0-9]{4}|[0-9]{2}) | [A-Za-z]{3,9}\s[0-9]{1,2},?\s[0-9]{4}) )
            (?:(?:[Tt]|,?\s+)(?<rest>.+))?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DateAndRest();

    [GeneratedRegex(
        """
            ^[Tt]?(?<hours>[0-9]{1,5}):(?<minutes>[0-9]{2})(?::(?<seconds>[0-9]{2})(?:[.,](?<fraction>[0-9]+))?)?
            \s*(?:(?<half>[AaPp])\.?[Mm]\.?)?\s*(?<zone>[A-Za-z+\u2212-][A-Za-z0-9:+-]*)?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^(?<hours>[0-9]{2})(?<minutes>[0-9]{2})(?:(?<seconds>[0-9]{2})(?:[.,](?<fraction>[0-9]+))?)?(?<zone>Z|[+-][0-9]{2,4})?$"
    )]
    private static partial Regex CompactClock();

    [GeneratedRegex(@"^(?:[Zz]|UTC|GMT)?(?:(?<sign>[+\u2212-])(?<hours>[0-9]{1,2})(?::?(?<minutes>[0-9]{2}))?)?$")]
    private static partial Regex Offset();

    private DateOnly ParseDate(Match date)
    {
        if (date.Groups["named"] is { Success: true } named)
        {
            var words = string.Join(' ', named.Value.Split([' ', '-', ','], StringSplitOptions.RemoveEmptyEntries));
            return DateOnly.TryParseExact(
                words,
                NamedMonthFormats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var parsed
            )
                ? parsed
                : throw new FormatException("is not a date with an English month. Write it as year-month-day.");
        }

        var year = Whole(date, "year") + (date.Groups["year"].Length == 2 ? 2000 : 0);
        var (first, second) = (Whole(date, "first"), Whole(date, "second"));
        var (day, month) =
            !date.Groups["first"].Success ? (Whole(date, "day"), Whole(date, "month"))
            : first == second || IsDayFirst(date.Groups["mark"].Value) ? (first, second)
            : (second, first);
        return year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : throw new FormatException("is not a day of the calendar.");
    }

    private bool IsDayFirst(string mark) =>
        dayFirst.Value switch
        {
            [var only] => only,
            [] when mark == "." => true,
            [] => throw new FormatException(
                "is ambiguous: the day or the month may come first. Write dates as year-month-day, such as 2026-04-03."
            ),
            _ => throw new FormatException(
                "is ambiguous: this file has dates with the day first and with the month first. Write them as year-month-day."
            ),
        };
}
