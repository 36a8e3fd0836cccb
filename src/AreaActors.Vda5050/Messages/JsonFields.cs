using System.Text.Json;
using AreaActors.Planning.Text;

namespace AreaActors.Vda5050.Messages;

/// <summary>Reads the fields of a vehicle's message. One that is missing or of the wrong type throws, unless it is optional.</summary>
internal static class JsonFields
{
    private const int LongestQuote = 100;
    private const double Largest = 1e6;

    public static JsonElement? Find(this JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static IEnumerable<JsonElement> OptionalList(this JsonElement parent, string key) =>
        parent.Find(key)?.EnumerateArray().AsEnumerable() ?? [];

    public static string Text(this JsonElement parent, string key) =>
        parent.GetProperty(key).GetString() ?? throw new FormatException();

    public static double Number(this JsonElement parent, string key) =>
        parent.GetProperty(key).GetDouble() is var number && Math.Abs(number) <= Largest ? number : throw new FormatException();

    /// <summary>A vehicle's own words, short and on one line.</summary>
    public static string ForAlarm(string text) => Wording.Printable(string.Concat(text.EnumerateRunes().Take(LongestQuote)));
}
