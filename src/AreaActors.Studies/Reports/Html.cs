using System.Globalization;
using System.Net;

namespace AreaActors.Studies.Reports;

/// <summary>Markup that is safe to put in a page. Pieces take names as strings and escape them, and give back this.</summary>
internal readonly record struct Html(string Markup)
{
    public static Html Text(string text) =>
        new(WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))));

    public static Html Join(IEnumerable<Html> pieces) => new(string.Concat(pieces.Select(piece => piece.Markup)));

    /// <summary>
    /// Markup with holes. Text in a hole is escaped, numbers get at most two decimals, and <see cref="Html"/> goes in as it is.
    /// </summary>
    public static Html Of(FormattableString markup) =>
        new(string.Format(CultureInfo.InvariantCulture, markup.Format, [.. markup.GetArguments().Select(Fill)]));

    /// <summary>A number as people read it: 12,345.6.</summary>
    public static string Number(double value) => value.ToString("#,0.##", CultureInfo.InvariantCulture);

    public static string Seconds(double seconds) => $"{Number(seconds)} s";

    public static string Percent(double share) => $"{Number(Math.Round(100 * share, 1))}%";

    private static string Fill(object? value) =>
        value switch
        {
            Html html => html.Markup,
            IEnumerable<Html> pieces => Join(pieces).Markup,
            double number => number.ToString("0.##", CultureInfo.InvariantCulture),
            _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "").Markup,
        };
}
