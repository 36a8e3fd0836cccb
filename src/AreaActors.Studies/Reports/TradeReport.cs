using AreaActors.Studies.Comparisons;

namespace AreaActors.Studies.Reports;

/// <summary>What the layouts of a search trade their steps against: request time, capacity and ports.</summary>
internal static class TradeReport
{
    private const double Left = 60;
    private const double Right = 1040;
    private const double Top = 10;
    private const double Bottom = 210;

    public static IEnumerable<Html> Sections(Study study)
    {
        var bestByPorts = study.Tried.GroupBy(tried => tried.Ports)
            .OrderBy(group => group.Key)
            .Select(group => group.OrderByDescending(tried => tried.KeepsLimits).ThenBy(tried => tried.Cost).First())
            .ToList();
        return
        [
            ReportPage.Section(
                "The trade",
                $"Each dot is a layout that was run on all the given days. Upward: {study.Aim.Heading.ToLowerInvariant()}.",
                Dots(study, "Request p95 on the worst day, in seconds", tried => tried.RequestP95Seconds),
                Dots(study, "Capacity, in bags", tried => tried.Layout.Capacity),
                Dots(study, "Ports", tried => tried.Ports),
                ReportPage.Legend([("s1", "chosen"), ("s0", "within the limits"), ("soft", "over a limit")])
            ),
            ReportPage.Section(
                "The best for each number of ports",
                "The search spends few runs on numbers that do badly, so those may have better layouts.",
                bestByPorts.Select(tried => Html.Of($"<h3>{Describe(study, tried)}</h3>{new LayoutMap(tried.Layout, []).Bare()}"))
            ),
        ];
    }

    private static string Describe(Study study, TriedLayout tried) =>
        $"{tried.Ports} ports, {Html.Number(tried.Layout.Capacity)} places: {Html.Number(tried.Cost)} {study.Aim.Heading.ToLowerInvariant()}, "
        + $"p95 {Html.Number(tried.RequestP95Seconds)} s{(tried.KeepsLimits ? "" : ", over a limit")}";

    private static Html Dots(Study study, string heading, Func<TriedLayout, double> read)
    {
        var (across, up) = (Axis.Over(study.Tried.Select(read), 10), Axis.Over(study.Tried.Select(tried => tried.Cost), 6));
        double XOf(double value) => Left + (across.Share(value) * (Right - Left));
        double YOf(double value) => Bottom - (up.Share(value) * (Bottom - Top));

        var rules = up.Ticks.Select(tick => Html.Of(
            $"<path class=\"rule\" d=\"M{Left} {YOf(tick)}H{Right}\"/><text x=\"{Left - 8}\" y=\"{YOf(tick) + 4}\" text-anchor=\"end\">{Html.Number(tick)}</text>"
        ));
        var ticks = across.Ticks.Select(tick => Html.Of(
            $"<text x=\"{XOf(tick)}\" y=\"{Bottom + 18}\" text-anchor=\"middle\">{Html.Number(tick)}</text>"
        ));
        var dots = study.Tried.OrderBy(tried => (tried.Layout == study.Chosen, tried.KeepsLimits)).Select(tried =>
        {
            var (colour, radius) = tried.Layout == study.Chosen ? ("s1", 6) : (tried.KeepsLimits ? "s0" : "soft", 3);
            var place = Html.Of($"cx=\"{XOf(read(tried))}\" cy=\"{YOf(tried.Cost)}\" r=\"{radius}\"");
            return Html.Of($"<circle {place} style=\"fill:var(--{colour})\"><title>{Describe(study, tried)}</title></circle>");
        });
        return Html.Of(
            $"<h3>{heading}</h3><svg viewBox=\"0 0 {Right + 26} {Bottom + 24}\" role=\"img\" aria-label=\"{heading}\">{rules}{ticks}{dots}</svg>"
        );
    }

    /// <summary>It does not start at zero, since the layouts differ by little.</summary>
    private sealed record Axis(double First, double Step, int Steps)
    {
        public IEnumerable<double> Ticks => Enumerable.Range(0, Steps + 1).Select(tick => First + (tick * Step));

        public static Axis Over(IEnumerable<double> values, int mostSteps)
        {
            var sorted = values.Order().ToList();
            var step = Chart.RoundStep((sorted[^1] - sorted[0]) / mostSteps);
            var first = Math.Floor(sorted[0] / step) * step;
            return new Axis(first, step, Math.Max(1, (int)Math.Ceiling((sorted[^1] - first) / step)));
        }

        public double Share(double value) => (value - First) / (Steps * Step);
    }
}
