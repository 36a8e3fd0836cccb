using System.Globalization;
using System.Text.Json;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Machines;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Server.Http;

/// <summary>Checks what callers send before it reaches the store.</summary>
internal static class Fields
{
    private static readonly string[] IsoFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK"];

    public static string Id(string? value, string field) =>
        value switch
        {
            null or "" => throw RefusedException.Invalid($"\"{field}\" is missing or empty."),
            { Length: > MachineSettings.MaxIdLength } => throw RefusedException.Invalid(
                $"\"{field}\" is longer than the limit of {MachineSettings.MaxIdLength} characters."
            ),
            _ when value.Contains('\0', StringComparison.Ordinal) => throw RefusedException.Invalid(
                $"\"{field}\" holds a NUL character, which no URL can carry."
            ),
            _ => value,
        };

    /// <summary>An empty one counts as left out, as in a workload file.</summary>
    public static string? OptionalId(string? value, string field) => string.IsNullOrEmpty(value) ? null : Id(value, field);

    public static int? Priority(JsonElement? priority) =>
        priority switch
        {
            null or { ValueKind: JsonValueKind.Null } => null,
            { ValueKind: JsonValueKind.Number } value
                when value.TryGetDouble(out var number)
                    && double.IsInteger(number)
                    && number is >= int.MinValue and <= int.MaxValue => (int)number,
            _ => throw RefusedException.Invalid(
                $"\"priority\" must be a whole number from {int.MinValue} to {int.MaxValue}, such as 5. Higher goes first."
            ),
        };

    public static Cell Cell(int[]? pair, string field) =>
        pair is [var x, var y] ? new Cell(x, y) : throw RefusedException.Invalid($"\"{field}\" must be a cell, as [x, y].");

    /// <summary>A list's filter, in any letter case. An empty one lets everything through.</summary>
    public static T? State<T>(string? text)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName)];
        return string.IsNullOrEmpty(text) ? null
            : names.Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(text, ignoreCase: true)
            : throw RefusedException.Invalid($"\"state\" is {Wording.Quote(text)}. Give one of {string.Join(", ", names)}.");
    }

    public static bool? Flag(string? text, string field) =>
        string.IsNullOrEmpty(text) ? null
        : bool.TryParse(text, out var flag) ? flag
        : throw RefusedException.Invalid($"\"{field}\" is {Wording.Quote(text)}. Give true or false.");

    /// <summary>A time as a body takes it. In a query, the + of an offset arrives as a space unless it was escaped.</summary>
    public static DateTimeOffset? TimeInQuery(string? text, string field, IStoreNode node) =>
        string.IsNullOrEmpty(text) ? null
        : double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds)
        && double.IsFinite(seconds)
            ? Time(JsonSerializer.SerializeToElement(seconds), field, node)
        : Time(JsonSerializer.SerializeToElement(text.Replace(' ', '+')), field, node);

    public static DateTimeOffset? Due(JsonElement? due, IStoreNode node) => Time(due, "due", node);

    /// <summary>Seconds on the floor's clock, or an ISO 8601 time on the wall's. One without an offset is in UTC.</summary>
    public static DateTimeOffset? Time(JsonElement? given, string field, IStoreNode node)
    {
        if (given is not { ValueKind: not JsonValueKind.Null } value)
        {
            return null;
        }

        if (
            value.ValueKind == JsonValueKind.Number
            && value.TryGetDouble(out var seconds)
            && seconds is >= 0 and <= Moment.MostSeconds
        )
        {
            return node.ToWallTime(Moment.MsOf(seconds));
        }

        return value.ValueKind == JsonValueKind.String && TryParseIso(value, out var time)
            ? time
            : throw RefusedException.Invalid(
                $"\"{field}\" must be seconds on the floor's clock, such as 3600, or an ISO 8601 time, "
                    + "such as \"2026-03-04T09:30:00Z\"."
            );
    }

    private static bool TryParseIso(JsonElement text, out DateTimeOffset time)
    {
        // The JSON reader takes nanoseconds, but reads a time without an offset in the machine's zone, which nodes need not
        // share.
        var raw = text.GetRawText().Trim('"');
        return DateTimeOffset.TryParseExact(
                raw,
                IsoFormats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out time
            )
            || (
                text.TryGetDateTime(out var written)
                && written.Kind != DateTimeKind.Unspecified
                && text.TryGetDateTimeOffset(out time)
            );
    }
}
