using System.Xml.Linq;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using AreaActors.Studies.Reports;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Tests;

public sealed class RunReportTests : IDisposable
{
    private static readonly Layout Tiny = Layout.Read(Repository.LayoutPath("tiny"));

    private static readonly WorkloadRow[] Workload =
    [
        new(0, RowKind.Arrive)
        {
            Bag = "a",
            Flight = "F",
            Input = "I1",
        },
        new(1000, RowKind.Arrive)
        {
            Bag = "b",
            Flight = "F",
            Input = "I1",
        },
        new(20_000, RowKind.Request) { Flight = "F" },
    ];

    private static readonly TraceRecord[] Trace =
    [
        TraceRecord.Enter(0, "a", "I1"),
        TraceRecord.Move(3000, "a", new Cell(6, 1), new Cell(3, 1), 7000),
        TraceRecord.Enter(7000, "b", "I1"),
        TraceRecord.Leave(23_000, "a", "O1", 1),
        TraceRecord.Move(23_000, "b", new Cell(6, 1), new Cell(3, 1), 27_000),
        TraceRecord.Leave(30_000, "b", "O1", 1),
    ];

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void The_timeline_has_the_runs_peaks()
    {
        var run = Record("", Tiny, Workload, Trace);
        var timeline = new RunTimeline(run.Service, run.Axis());

        Assert.Equal((0, 30_000), (run.Axis().FromMs, run.Axis().ToMs));
        Assert.Equal(
            [(1.0, 1.0, 0.0), (2, 0, 0), (2, 0, 2), (1, 0, 1)],
            new[] { 5, 15, 21, 28 }
                .Select(second => second * 16)
                .Select(slot => (timeline.Stored[slot], timeline.Queued[slot], timeline.Owed[slot]))
        );
        Assert.Equal((2, 2), (timeline.InLastHour.Max(), timeline.OutLastHour[^1]));
    }

    [Fact]
    public void Traffic_counts_each_step_onto_a_cell_and_passes_over_impossible_moves()
    {
        var tiles = new MapTiles(
            Tiny,
            [
                .. Trace,
                TraceRecord.Move(0, "c", new Cell(1, 1), new Cell(99, 1), 1),
                TraceRecord.Move(0, "c", new Cell(1, 1), new Cell(4, 4), 1),
            ]
        );

        Assert.Equal([0, 0, 2, 2, 2, 0, 0], Enumerable.Range(0, 7).Select(column => tiles.StepsPerCell(column, 0)));
        Assert.Equal(0, tiles.StepsPerCell(1, 1));
    }

    [Fact]
    public void The_report_shows_the_figures_and_loads_nothing()
    {
        var page = Write("A day", Tiny, Workload, Trace);

        Assert.Contains("<dt>Longest request</dt><dd>10 s</dd>", page);
        Assert.Contains("<td>To its last bag</td><td>10 s</td>", page);
        Assert.Equal(5, page.Split("<svg ").Length - 1);
        Assert.DoesNotMatch("<script|<link|src=|href=|url\\(|@import", page);
    }

    [Fact]
    public void Unserved_work_shows_in_the_heading_the_figures_and_the_charts()
    {
        WorkloadRow[] workload = [.. Workload, new(2_020_000, RowKind.Block) { Cell = new Cell(1, 1) }];

        var (page, run) = (Write("A day", Tiny, workload, Trace[..4]), Record("", Tiny, workload, Trace[..4]));

        Assert.All(
            [
                "<h1>Unfinished: A day</h1>",
                "verdict missed\">The run did not finish: 1 request unfinished, 1 bag still owed",
                "<dt>Longest request</dt><dd>≥ 2,000 s</dd>",
                "<td>To its last bag</td><td>≥ 2,000 s</td>",
                "<td>50%</td><td>1</td></tr>",
                "<title>last bag, never: 1</title>",
                "<title>a cell blocked or an area paused</title>",
            ],
            part => Assert.Contains(part, System.Net.WebUtility.HtmlDecode(page))
        );
        Assert.Equal(1, new RunTimeline(run.Service, run.Axis()).Owed[^1]);
    }

    [Fact]
    public void Names_from_files_stay_text()
    {
        const string Name = "\\\"><script>{0}'&";
        var json = Tiny.ToJson().Replace("tiny", Name, StringComparison.Ordinal).Replace("O2", Name, StringComparison.Ordinal);
        var layout = Layout.Parse(json, "odd.json");

        var page = Write("</title><script>", layout, Workload, Trace);

        Assert.DoesNotContain("<script", page);
        Assert.Contains("<td>&quot;&gt;&lt;script&gt;{0}&#39;&amp;</td>", page);
        Assert.Contains(XDocument.Parse(new LayoutMap(layout, Trace).Alone().Markup).Descendants(), element =>
            element.Value == "\"><script>{0}'& at (9,1)"
        );
    }

    [Fact]
    public void A_run_with_nothing_in_it_has_a_report() => Assert.DoesNotMatch("NaN|Infinity", Write("Nothing", Tiny, [], []));

    [Fact]
    public void The_map_of_a_thousand_busy_areas_stays_small()
    {
        var (layout, random) = (LayoutMaker.Strip(1000), new SeededRandom(1));
        var trace = Enumerable
            .Range(0, 30_000)
            .Select(_ => new Cell(random.Next(1, 30_900), random.Next(1, 15)))
            .Select(cell => TraceRecord.Move(0, "a", cell, cell with { X = cell.X + random.Next(1, 60) }, 1));

        var map = new LayoutMap(layout, trace);

        Assert.InRange(map.WithLegend().Markup.Length, 50_000, 400_000);
        Assert.Equal("A tile is the mean of 22 by 1 cells.", map.Note);
    }

    private static RunRecord Record(string title, Layout layout, WorkloadRow[] workload, TraceRecord[] trace) =>
        new(title, layout, workload, trace, new Findings(JudgedRun.Of(1, Verifier.Check(layout, workload, trace), []), []));

    private string Write(string title, Layout layout, WorkloadRow[] workload, TraceRecord[] trace)
    {
        RunReport.Write(path, Record(title, layout, workload, trace));
        return File.ReadAllText(path);
    }
}
