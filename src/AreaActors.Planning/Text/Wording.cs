namespace AreaActors.Planning.Text;

/// <summary>Parts of messages to users.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    public static BadInputException Mistake(string sourceName, int line, string text) =>
        new($"{sourceName}, line {line}: {text}");

    /// <summary>Such as "1 bag" or "1,200 bags".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items) =>
        string.Join(", ", items.Take(LongestList))
        + (items.Count > LongestList ? $" and {items.Count - LongestList:N0} more" : "");

    /// <summary>A user's text in quotes, cut short and with no control character that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"\"{Printable(shown)}\"";
    }

    /// <summary>The text with a question mark for each control character.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>A sentence that offers the choice nearest to a wrong word, or else lists the choices.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> choices) =>
        Nearest(word, choices) is { } nearest
            ? $"Did you mean {Quote(nearest)}?"
            : $"Use one of: {string.Join(", ", choices.Take(LongestList))}{(choices.Count > LongestList ? ", ..." : ".")}";

    /// <summary>The one choice that a slip of the hand would turn into the word, if there is one.</summary>
    public static string? Nearest(string word, IEnumerable<string> choices)
    {
        var allowed = word.Length <= 4 ? 1 : 2;
        var closest = choices
            .Where(choice => word.Length <= LongestQuote && Math.Abs(choice.Length - word.Length) <= allowed)
            .GroupBy(choice => Edits(word.ToUpperInvariant(), choice.ToUpperInvariant()))
            .MinBy(group => group.Key);
        return closest is not null && closest.Key <= allowed && closest.Count() == 1 ? closest.First() : null;
    }

    /// <summary>The letters added, dropped, changed, or swapped with a neighbour.</summary>
    public static int Edits(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
