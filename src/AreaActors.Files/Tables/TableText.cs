using System.Buffers;

namespace AreaActors.Files.Tables;

/// <summary>
/// Writes a name into a CSV field and reads it back. A name that a spreadsheet would run as a formula, or that reading would
/// trim, gets an apostrophe in front, and reading takes that off again.
/// </summary>
internal static class TableText
{
    // A byte-order mark where files were joined, and the zero-width space of text pasted from a web page.
    private const string Invisible = "\uFEFF\u200B";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static string ToField(string text)
    {
        text = NeedsApostrophe(text) ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>
    /// Takes a field whose quotes the parser has removed. ="0123" is how spreadsheets are told to keep leading zeros.
    /// </summary>
    public static string FromField(string field) =>
        field.AsSpan().Trim() is ['\'', .. var marked] && NeedsApostrophe(marked)
            ? marked.ToString()
            : field.AsSpan().Trim().Trim(Invisible).Trim() switch
            {
                ['=', '"', .. var inner, '"'] => inner.ToString(),
                var trimmed => trimmed.Length == field.Length ? field : trimmed.ToString(),
            };

    // A name that already looks marked is marked again, so that reading takes off only what writing put on.
    private static bool NeedsApostrophe(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is var bare && (bare is ['=' or '+' or '-' or '@', ..] || bare.Trim(Invisible).Length < bare.Length);
}
