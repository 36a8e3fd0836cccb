using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;
using static AreaActors.Studies.Reports.Html;

namespace AreaActors.Studies.Reports;

/// <summary>The parts of a run's report that show its service, on the plain day and under the worst outage.</summary>
internal sealed class ServiceSections(RunRecord run, TimeAxis axis)
{
    private const int MostBars = 20;
    private const int MostBarsWithEnds = 12;
    private const int MostOutagesListed = 40;

    private static readonly int[] UsualLimits = [30, 60, 90, 120, 180, 300, 600, 1800];

    /// <summary>The plain day, and then the worst outage if there is one, each with what its name adds to a label.</summary>
    private readonly List<(string Suffix, ServiceLog Service)> runs =
        run.Findings.WorstOutage is { Run.Service: { } worst } outage
            ? [("", run.Service), ($", with {outage.Outage.Port.Id} out", worst)]
            : [("", run.Service)];

    private TimeAxis WithOutage =>
        run.Findings.WorstOutage?.Outage is { } worst
            ? axis with { Bands = [new($"{worst.Port.Id} out", "out", worst.FromMs, worst.ToMs), .. axis.Bands] }
            : axis;

    public IEnumerable<Html> All() =>
        [
            ReportPage.Section(
                "Bags an hour",
                "The bags that went in and out in the 60 minutes up to each moment.",
                Lines(
                    "Bags an hour over time",
                    ("in", timeline => timeline.InLastHour),
                    ("out", timeline => timeline.OutLastHour)
                )
            ),
            SharesOut(),
            .. run.Findings.Day.Outages.Count > 0 ? [Outages(run.Findings)] : (Html[])[],
            RequestTimes(),
            ReportPage.Section(
                "Queues",
                "Bags waiting to get in or out. Each point is the highest of its stretch of time.",
                Lines(
                    "Bags waiting over time",
                    ("queued at the inputs", timeline => timeline.Queued),
                    ("asked for and not yet out", timeline => timeline.Owed)
                )
            ),
            ReportPage.Section(
                "Fill",
                $"Bags on the grid. The store holds {Number(run.Figures.Capacity)}.",
                Chart.Lines("Bags stored over time", axis, new ChartSeries("stored", new RunTimeline(run.Service, axis).Stored))
            ),
        ];

    // Rounded down, so that 100% means every bag.
    private static string ShareOf(List<double> seconds, Func<double, bool> counts) =>
        seconds.Count == 0 ? "-" : Percent(1000L * seconds.Count(counts) / seconds.Count / 1000.0);

    /// <summary>A chart for each run, since their lines would mostly lie on top of one another.</summary>
    private Html Lines(string label, params (string Name, Func<RunTimeline, double[]> Read)[] lines) =>
        Join(
            runs.Select(one =>
            {
                ChartSeries[] series = [.. lines.Select(line => new ChartSeries(line.Name, line.Read(new(one.Service, axis))))];
                var heading = runs.Count > 1 ? Of($"<h3>The day{one.Suffix}</h3>") : Text("");
                return Join([heading, Chart.Lines(label + one.Suffix, one.Suffix.Length > 0 ? WithOutage : axis, series)]);
            })
        );

    private Html SharesOut() =>
        ReportPage.Section(
            "Bags out within a time",
            "The share of all bags asked for that left so soon after their request.",
            ReportPage.Table(
                ["Run", .. UsualLimits.Select(limit => Seconds(limit)), "Never out"],
                runs.Select(one =>
                {
                    List<double> seconds = [.. one.Service.Retrievals.Select(bag => bag.Left - bag.Asked)];
                    return (string[])
                    [
                        $"The day{one.Suffix}",
                        .. UsualLimits.Select(limit => ShareOf(seconds, taken => taken <= limit)),
                        Number(seconds.Count(double.IsInfinity)),
                    ];
                })
            )
        );

    private Html Outages(Findings findings)
    {
        var all = findings.Day.Outages;
        string[] figures =
            ["bagsInBusiestHour", "bagsOutBusiestHour", Requirement.Queue, Requirement.RequestP95, Requirement.LongestRequest];
        return ReportPage.Section(
            "With one port out",
            "An input is blocked for the hour in which most bags arrive, and its bags go to the others. "
                + "An output is blocked for the hour in which most are asked for. Each fails at the last moment before its hour "
                + "at which it has no shuttle and no queue. The figures are for the whole day."
                + (all.Count > MostOutagesListed ? $" These are {MostOutagesListed} of {Number(all.Count)}, misses first." : ""),
            ReportPage.Table(
                ["Port", "Blocked from", "Bags in an hour", "Out an hour", "Queue", "Request p95 (s)", "Longest (s)", "Verdict"],
                all.OrderBy(outage => findings.Passes(outage.Run)).Take(MostOutagesListed).Select(outage => (string[])
                    [
                        $"{(outage.Outage.IsInput ? "Input" : "Output")} {outage.Outage.Port.Id}",
                        axis.NameOf(outage.Outage.FromMs, withSeconds: true),
                        .. figures.Select(figure => Findings.Shown(outage.Run, figure)),
                        !findings.Passes(outage.Run) ? "MISSED" : findings.Requirements.Count > 0 ? "met" : "all served",
                    ])
            )
        );
    }

    private Html RequestTimes()
    {
        var (service, figures) = (run.Service, run.Figures);
        var first =
            service.Requests.Select(debt => debt.Served.Count > 0 ? service.FirstBagSeconds(debt) : (double?)null).ToList();
        var last = service.Requests.Select(debt => debt.Owed == 0 ? service.LastBagSeconds(debt) : (double?)null).ToList();
        var longest = Math.Max(0, first.Concat(last).Max() ?? 0);
        var barSeconds = Chart.RoundStep(longest / MostBars);
        var bars = (int)(longest / barSeconds) + 1;
        List<string> spans =
        [
            .. Enumerable.Range(0, bars)
                .Select(bar => $"{Number(bar * barSeconds)}–{(bars <= MostBarsWithEnds ? Number((bar + 1) * barSeconds) : "")}"),
            .. Enumerable.Repeat(figures.IsCut ? "open" : "never", Math.Min(1, figures.UnfinishedRequests)),
        ];
        ChartSeries Counts(string name, List<double?> seconds)
        {
            var counts = seconds.CountBy(value => (int?)(value / barSeconds) ?? bars).ToDictionary();
            return new ChartSeries(name, [.. spans.Select((_, bar) => (double)counts.GetValueOrDefault(bar))]);
        }

        static string[] Row(string name, Percentiles seconds, int open) =>
            [name, .. new[] { seconds.P50, seconds.P95, seconds.Max }.Select(value => (open > 0 ? "≥ " : "") + Seconds(value))];
        string[] RequestRow(string name, Percentiles seconds) =>
            figures.HasRequestTimes ? Row(name, seconds, figures.UnfinishedRequests) : [name, "none", "none", "none"];
        return ReportPage.Section(
            "Request times",
            "The number of requests that got their first and their last bag after so many seconds, "
                + $"in spans of {Seconds(barSeconds)}."
                + (
                    figures.Unserved is { } unserved
                        ? $" At the end: {unserved}. The table counts those as waiting until then."
                        : ""
                ),
            Chart.Bars("Requests by their times", spans, Counts("first bag", first), Counts("last bag", last)),
            ReportPage.Table(
                ["Time", "Median", "p95", "Longest"],
                [
                    RequestRow("To a request's first bag", figures.FirstBagSeconds),
                    RequestRow("To its last bag", figures.RequestSeconds),
                    Row("In an input queue", figures.InputWaitSeconds, figures.BagsStillQueued),
                ]
            )
        );
    }
}
