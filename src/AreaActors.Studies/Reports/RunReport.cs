using AreaActors.Files;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;
using static AreaActors.Studies.Reports.Html;

namespace AreaActors.Studies.Reports;

/// <summary>One run as an HTML file that works offline.</summary>
internal static class RunReport
{
    private const int MostPortsListed = 40;
    private const int MostBars = 20;
    private const int MostBarsWithEnds = 12;

    public static void Write(
        string path,
        string title,
        Layout layout,
        IReadOnlyList<WorkloadRow> workload,
        IReadOnlyList<TraceRecord> trace,
        Figures figures
    )
    {
        var timeline = new RunTimeline(workload, trace);
        var map = new LayoutMap(layout, trace);
        var page = ReportPage.Whole(
            title,
            $"{layout.Name}: {Number(layout.Width)} × {Number(layout.Height)} cells. "
                + (layout.Decks.Count > 0 ? $"Decks: {Number(layout.Decks.Count)}. " : "")
                + $"Areas: {Number(layout.Areas.Count)}, inputs: {Number(layout.Inputs.Count)}, outputs: {Number(layout.Outputs.Count)}.",
            Headlines(figures),
            ReportPage.Section(
                "Fill",
                $"Bags on the grid. The store holds {Number(figures.Capacity)}.",
                Chart.Lines("Bags stored over time", timeline.FromMs, timeline.ToMs, new ChartSeries("stored", timeline.Stored))
            ),
            ReportPage.Section(
                "Queues",
                "Bags waiting to get in or out. Each point is the highest of its stretch of time.",
                Chart.Lines(
                    "Bags waiting over time",
                    timeline.FromMs,
                    timeline.ToMs,
                    new("queued at the inputs", timeline.Queued),
                    new("asked for and not yet out", timeline.Owed)
                )
            ),
            RequestTimes(timeline, figures),
            ReportPage.Section("Traffic", $"Steps onto each cell. {map.Note}", map.WithLegend()),
            Work(figures),
            Ports(figures)
        );
        OutputFile.WriteText(path, writer => writer.Write(page.Markup));
    }

    private static Html Headlines(Figures figures) =>
        ReportPage.Tiles(
            ("Steps a bag", Number(figures.StepsPerBag), $"lower bound {Number(figures.FloorStepsPerBag)}"),
            ("Bags out", Number(figures.BagsOut), $"of {Number(figures.BagsIn)} in"),
            ("Most stored", Number(figures.PeakStored), $"of {Number(figures.Capacity)} places"),
            ("Longest input queue", Number(figures.MaxInputQueue), "all inputs together"),
            ("Request time, p95", Seconds(figures.RequestSeconds.P95), $"longest {Seconds(figures.RequestSeconds.Max)}"),
            ("Density", Percent(figures.Density), $"on {Number(Math.Round(figures.FloorAreaSquareMetres))} m²")
        );

    private static Html RequestTimes(RunTimeline timeline, Figures figures)
    {
        var longest = timeline.Requests.Select(request => request.LastSeconds).DefaultIfEmpty().Max();
        var barSeconds = Chart.RoundStep(longest / MostBars);
        var bars = (int)(longest / barSeconds) + 1;
        ChartSeries Counts(string name, IEnumerable<double> seconds)
        {
            var counts = seconds.CountBy(value => (int)(value / barSeconds)).ToDictionary();
            return new ChartSeries(name, [.. Enumerable.Range(0, bars).Select(bar => (double)counts.GetValueOrDefault(bar))]);
        }

        static string[] Row(string name, Percentiles seconds) =>
            [name, Seconds(seconds.P50), Seconds(seconds.P95), Seconds(seconds.Max)];
        return ReportPage.Section(
            "Request times",
            $"The number of requests that got their first and their last bag after so many seconds, in spans of {Seconds(barSeconds)}.",
            Chart.Bars(
                "Requests by their times",
                [
                    .. Enumerable
                        .Range(0, bars)
                        .Select(bar =>
                            $"{Number(bar * barSeconds)}–{(bars <= MostBarsWithEnds ? Number((bar + 1) * barSeconds) : "")}"
                        ),
                ],
                Counts("first bag", timeline.Requests.Select(request => request.FirstSeconds)),
                Counts("last bag", timeline.Requests.Select(request => request.LastSeconds))
            ),
            ReportPage.Table(
                ["Time", "Median", "p95", "Longest"],
                [
                    Row("To a request's first bag", figures.FirstBagSeconds),
                    Row("To its last bag", figures.RequestSeconds),
                    Row("In an input queue", figures.InputWaitSeconds),
                ]
            )
        );
    }

    private static Html Work(Figures figures)
    {
        string[] Steps(string name, long steps) => [name, Number(steps), Percent((double)steps / Math.Max(figures.Steps, 1))];
        return ReportPage.Section(
            "Work",
            $"{Number(figures.Steps)} steps, with {Number(figures.StartsAndStops)} starts and stops. "
                + $"They cover {Number(Math.Round(figures.Metres))} m, and by their speeds take {Number(figures.DrivenKwh)} kWh. "
                + $"At 0.2 kJ a step that is {Number(figures.EnergyKwh)} kWh, against a conveyor's {Number(Math.Round(figures.ConveyorKwh))} kWh.",
            ReportPage.Table(
                ["Purpose", "Steps", "Share"],
                [
                    Steps("Storing", figures.StoringSteps),
                    Steps("Making way", figures.MakingWaySteps),
                    Steps("Delivering", figures.DeliveringSteps),
                    Steps("Of all these, across a border", figures.PushesAcrossBorders),
                ]
            )
        );
    }

    private static Html Ports(Figures figures)
    {
        var ports = figures
            .Inputs.Select(use => (Kind: "input", Use: use))
            .Concat(figures.Outputs.Select(use => (Kind: "output", Use: use)))
            .ToList();
        var listed =
            ports.Count <= MostPortsListed ? ports : ports.OrderByDescending(port => port.Use.Bags).Take(MostPortsListed);
        return ReportPage.Section(
            "Ports",
            "Busy is the share of the run spent loading or unloading."
                + (ports.Count > MostPortsListed ? $" These are the {MostPortsListed} busiest of {Number(ports.Count)}." : ""),
            ReportPage.Table(
                ["Port", "Kind", "Bags", "Busy"],
                listed.Select(port => new[] { port.Use.Id, port.Kind, Number(port.Use.Bags), Percent(port.Use.BusyShare) })
            )
        );
    }

    private static string Seconds(double seconds) => $"{Number(seconds)} s";

    private static string Percent(double share) => $"{Number(Math.Round(100 * share, 1))}%";
}
