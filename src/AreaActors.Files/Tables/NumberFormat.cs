using System.Globalization;
using System.Text.RegularExpressions;

namespace AreaActors.Files.Tables;

/// <summary>
/// How one file writes numbers. Whether 1.234 is about one or about a thousand is settled by its other numbers.
/// </summary>
internal sealed partial class NumberFormat(char delimiter, IEnumerable<string> samples)
{
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private readonly Lazy<char[]> decimalMarks = new(() => [.. samples.Select(EvidentMark).OfType<char>().Distinct()]);

    /// <summary>Throws a <see cref="FormatException"/> whose message is meant to follow the value.</summary>
    public double Parse(string text) =>
        TryParse(text) ?? throw new FormatException("is not a number. Write digits with no unit, such as 12.5.");

    /// <summary>Null for what is no number. A number with two readings throws.</summary>
    public double? TryParse(string text)
    {
        text = text.Replace('\u2212', '-');
        if (IsAmbiguous(text))
        {
            var mark = text[^4];
            text = IsDecimalMark(mark) ? text : text.Remove(text.Length - 4, 1);
        }
        else if (TryPlain(text) is { } plain)
        {
            return plain;
        }
        else if (Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["gap"].Value, "", StringComparison.Ordinal);
        }

        return TryPlain(text);
    }

    private static double? TryPlain(string text) =>
        double.TryParse(text.Replace(',', '.'), Plain, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    // One to three digits, a point or a comma, and three digits.
    private static bool IsAmbiguous(string text) =>
        text.AsSpan().TrimStart("+-") is [not '0' and not ('.' or ','), .., '.' or ',', _, _, _] and { Length: <= 7 } digits
        && !digits[..^4].ContainsAnyExceptInRange('0', '9')
        && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    private static char? EvidentMark(string text)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text))
        {
            return null;
        }

        if (TryPlain(text) is not null)
        {
            return text[last];
        }

        if (Grouped().Match(text) is not { Success: true } grouped)
        {
            return null;
        }

        // If the last mark only parts thousands, the decimal mark is the other one.
        var otherMark = text[last] == '.' ? ',' : '.';
        return grouped.Groups["gap"].Value[0] == text[last] ? otherMark : text[last];
    }

    [GeneratedRegex(@"^[+-]?[0-9]{1,3}(?<gap>[.,'\u2019 \u00A0\u202F\u2009])[0-9]{3}(\k<gap>[0-9]{3})*((?!\k<gap>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    private bool IsDecimalMark(char mark) =>
        decimalMarks.Value switch
        {
            [var only] => mark == only,
            _ when mark == (delimiter == ';' ? ',' : '.') => true,
            _ => throw new FormatException(
                $"is ambiguous: \"{mark}\" may mark decimals or thousands. Write it with no thousands separator, or with a fourth decimal."
            ),
        };
}
