using AreaActors.Studies.Comparisons;

namespace AreaActors.Studies.Reports;

/// <summary>One bar of a <see cref="SpreadChart"/>. Without a spread, only its text is shown.</summary>
internal sealed record SpreadBar(string Group, string Name, Spread? Spread, string Text, double? Published);

/// <summary>
/// Means as lying bars in groups, each with a line from its least to its greatest value and a mark for a published one.
/// </summary>
internal static class SpreadChart
{
    private const double Width = 1066;
    private const double Right = Width - 24;
    private const double RowHeight = 20;
    private const double GroupGap = 12;
    private const double LetterWidth = 7;
    private const double ValueWidth = 56;

    public static Html Draw(string label, IReadOnlyList<SpreadBar> bars)
    {
        var most = bars.Max(bar => Math.Max(bar.Spread?.Max ?? 0, bar.Published ?? 0));
        var step = Chart.RoundStep(most / 8);
        var ticks = Math.Max(1, (int)Math.Ceiling(most / step));
        var left = (bars.Max(bar => bar.Name.Length) * LetterWidth) + ValueWidth + 16;
        double XOf(double value) => left + (value / (ticks * step) * (Right - left));

        var (marks, legend, y) = (new List<Html>(), new List<(string Colour, string Name)>(), 0.0);
        foreach (var group in bars.GroupBy(bar => bar.Group))
        {
            legend.Add((Chart.ColourOf(legend.Count), group.Key));
            foreach (var bar in group)
            {
                var middle = y + (RowHeight / 2);
                marks.Add(Html.Of($"<text y=\"{middle + 4}\">{bar.Name}</text>"));
                if (bar.Spread is { } spread)
                {
                    var box = Html.Of(
                        $"x=\"{left}\" y=\"{y + 3}\" width=\"{XOf(spread.Mean) - left}\" height=\"{RowHeight - 6}\""
                    );
                    var title = Html.Of($"<title>{group.Key}: {spread.Min} to {spread.Max}</title>");
                    marks.Add(
                        Html.Of(
                            $"<text x=\"{left - 8}\" y=\"{middle + 4}\" text-anchor=\"end\" style=\"fill:var(--ink)\">{bar.Text}</text>"
                        )
                    );
                    marks.Add(Html.Of($"<rect {box} style=\"fill:var(--{legend[^1].Colour})\">{title}</rect>"));
                    marks.Add(
                        Html.Of($"<path d=\"M{XOf(spread.Min)} {middle}H{XOf(spread.Max)}\" style=\"stroke:var(--ink)\"/>")
                    );
                }
                else
                {
                    marks.Add(Html.Of($"<text x=\"{left + 6}\" y=\"{middle + 4}\">{bar.Text}</text>"));
                }

                if (bar.Published is { } published)
                {
                    marks.Add(
                        Html.Of(
                            $"<path d=\"M{XOf(published)} {middle - 7}l6 7l-6 7l-6 -7z\" style=\"fill:var(--ink);stroke:var(--card)\">"
                        )
                    );
                    marks.Add(Html.Of($"<title>published: {published}</title></path>"));
                }

                y += RowHeight;
            }

            y += GroupGap;
        }

        var rules = Enumerable
            .Range(0, ticks + 1)
            .Select(tick => (Value: tick * step, X: XOf(tick * step)))
            .Select(rule =>
                Html.Of(
                    $"<path class=\"rule\" d=\"M{rule.X} 0V{y - 6}\"/><text x=\"{rule.X}\" y=\"{y + 8}\" text-anchor=\"middle\">{Html.Number(rule.Value)}</text>"
                )
            );
        var key =
            (
                bars.Any(bar => bar.Spread?.Deviation is not null)
                    ? "A line runs from the least to the greatest of the seeds. "
                    : ""
            ) + (bars.Any(bar => bar.Published is not null) ? "◆ is the paper's figure." : "");
        var picture = Html.Of($"<svg viewBox=\"0 0 {Width} {y + 14}\" role=\"img\" aria-label=\"{label}\">{rules}{marks}</svg>");
        return Html.Of($"{picture}{ReportPage.Legend(legend)}<p class=\"legend\">{key}</p>");
    }
}
