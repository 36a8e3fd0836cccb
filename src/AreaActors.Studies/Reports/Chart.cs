namespace AreaActors.Studies.Reports;

/// <summary>Named values, none negative, one for each slot of a chart.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<double> Values);

/// <summary>Line and bar charts as inline SVG with a legend.</summary>
internal static class Chart
{
    private const double Left = 60;
    private const double Right = 1040;
    private const double Top = 10;
    private const double Bottom = 190;
    private const int Colours = 6;

    /// <summary>Lines over time, whose values stand for equal slots of the axis.</summary>
    public static Html Lines(string label, TimeAxis axis, params IReadOnlyList<ChartSeries> series)
    {
        var (step, top) = ScaleOf(series);
        var lines = series.Select(
            (line, index) =>
            {
                var points = line.Values.Select(
                    (value, slot) => Html.Of($"{XOf((slot + 0.5) / line.Values.Count)},{YOf(value / top)} ")
                );
                return Html.Of($"<polyline class=\"line\" style=\"stroke:var(--{ColourOf(index)})\" points=\"{points}\"/>");
            }
        );
        var bands = axis.Bands.Select(band =>
        {
            var (left, right) = (XOf(axis.ShareOf(band.FromMs)), XOf(axis.ShareOf(band.ToMs)));
            var box = Html.Of($"x=\"{left}\" y=\"{Top}\" width=\"{Math.Max(1, right - left)}\" height=\"{Bottom - Top}\"");
            return Html.Of($"<rect {box} style=\"fill:var(--{band.Colour})\"><title>{band.Name}</title></rect>");
        });
        var marks = Html.Join([.. bands, .. axis.Ticks.Select(tick => Tick(tick.Share, tick.Name)), .. lines.Reverse()]);
        return Frame(label, series, step, top, marks, axis.Bands.Select(band => (band.Colour, band.Name)).Distinct());
    }

    /// <summary>A group of bars for each category, with one bar for each series.</summary>
    public static Html Bars(string label, IReadOnlyList<string> categories, params IReadOnlyList<ChartSeries> series)
    {
        var (step, top) = ScaleOf(series);
        var barShare = 0.8 / categories.Count / series.Count;
        Html Bar(int index, int slot)
        {
            var value = series[index].Values[slot];
            var (x, y) = (XOf(((slot + 0.1) / categories.Count) + (index * barShare)), YOf(value / top));
            var box = Html.Of($"x=\"{x}\" y=\"{y}\" width=\"{barShare * (Right - Left)}\" height=\"{Bottom - y}\"");
            var title = Html.Of($"<title>{series[index].Name}, {categories[slot]}: {Html.Number(value)}</title>");
            return Html.Of($"<rect {box} style=\"fill:var(--{ColourOf(index)})\">{title}</rect>");
        }

        var bars = series.SelectMany((bar, index) => bar.Values.Select((_, slot) => Bar(index, slot)));
        return Frame(
            label,
            series,
            step,
            top,
            Html.Join(bars.Concat(categories.Select((name, slot) => Tick((slot + 0.5) / categories.Count, name))))
        );
    }

    /// <summary>The least of 1, 2, 5, 10, 20 and so on that is at least the value.</summary>
    public static double RoundStep(double least)
    {
        var power = 1.0;
        while (power * 5 < least)
        {
            power *= 10;
        }

        return power
            * (
                least <= power ? 1
                : least <= power * 2 ? 2
                : 5
            );
    }

    private static (double Step, double Top) ScaleOf(IReadOnlyList<ChartSeries> series)
    {
        var most = series.SelectMany(line => line.Values).Append(1).Max();
        var step = RoundStep(most / 5);
        return (step, Math.Ceiling(most / step) * step);
    }

    private static Html Frame(
        string label,
        IReadOnlyList<ChartSeries> series,
        double step,
        double top,
        Html marks,
        params IEnumerable<(string, string)> moreLegend
    )
    {
        var rules = Enumerable
            .Range(0, (int)Math.Round(top / step) + 1)
            .Select(i => (Value: i * step, Y: YOf(i * step / top)))
            .Select(rule =>
                Html.Of(
                    $"<path class=\"rule\" d=\"M{Left} {rule.Y}H{Right}\"/><text x=\"{Left - 8}\" y=\"{rule.Y + 4}\" text-anchor=\"end\">{Html.Number(rule.Value)}</text>"
                )
            );
        var legend = ReportPage.Legend(series.Select((line, index) => (ColourOf(index), line.Name)).Concat(moreLegend));
        return Html.Of(
            $"<svg viewBox=\"0 0 {Right + 26} {Bottom + 24}\" role=\"img\" aria-label=\"{label}\">{rules}{marks}</svg>{legend}"
        );
    }

    private static Html Tick(double share, string name) =>
        Html.Of($"<text x=\"{XOf(share)}\" y=\"{Bottom + 18}\" text-anchor=\"middle\">{name}</text>");

    public static string ColourOf(int index) => $"s{index % Colours}";

    private static double XOf(double share) => Left + (share * (Right - Left));

    private static double YOf(double share) => Bottom - (share * (Bottom - Top));
}
