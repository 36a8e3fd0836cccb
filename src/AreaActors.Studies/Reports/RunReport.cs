using AreaActors.Files;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;
using static AreaActors.Studies.Reports.Html;

namespace AreaActors.Studies.Reports;

/// <summary>
/// One run as an HTML file that works offline and prints: the verdict, what it assumes, the service, and then the work.
/// </summary>
internal static class RunReport
{
    private const int MostPortsListed = 40;

    public static void Write(string path, RunRecord run)
    {
        var (findings, axis, map) = (run.Findings, run.Axis(), new LayoutMap(run.Layout, run.Trace));
        var warning = findings.Day.Outcome switch
        {
            RunOutcome.Failed => "Faulty trace: ",
            RunOutcome.Stuck => "Unfinished: ",
            _ when !findings.AreAllMet => "Not met: ",
            _ => findings.Day.OpenWork is null ? "" : "Work still open: ",
        };
        var page = ReportPage.Whole(
            warning + run.Title,
            $"From {axis.NameOf(axis.FromMs)} to {axis.NameOf((long)(run.Service.End * 1000))}.",
            [
                ReportPage.Verdict(findings.AreAllMet, findings.Summary),
                .. findings.Requirements.Count > 0 ? [Requirements(findings)] : (Html[])[],
                Headlines(run.Figures),
                Assumptions(run),
                .. new ServiceSections(run, axis).All(),
                ReportPage.Section("Traffic", $"Steps onto each cell. {map.Note}", map.WithLegend()),
                Work(run.Figures),
                Ports(run.Figures),
            ]
        );
        OutputFile.WriteText(path, writer => writer.Write(page.Markup));
    }

    private static Html Requirements(Findings findings) =>
        ReportPage.Section(
            "Requirements",
            findings.Day.Outages.Count > 0
                ? "The day was run as it is, and again with each port out for its busiest hour. "
                    + "A requirement is met only if every run keeps it."
                : "These are for the day as it is given. No further outage was tried.",
            ReportPage.Table(
                findings.Headings,
                findings.Requirements.Select(limit => findings.CellsOf(limit).Prepend(FigureNames.Of(limit)))
            )
        );

    private static Html Headlines(Figures figures)
    {
        var (atLeast, owed) = figures.UnfinishedRequests > 0 ? ("≥ ", $", {Number(figures.BagsStillOwed)} still owed") : ("", "");
        var (waiting, open) = figures.IsCut ? ("still queued", "still open") : ("never entered", "never finished");
        var queued = figures.BagsStillQueued > 0 ? $"{Number(figures.BagsStillQueued)} {waiting}" : "all inputs together";
        var unfinished = figures.UnfinishedRequests > 0 ? $", {Number(figures.UnfinishedRequests)} {open}" : "";
        return ReportPage.Tiles(
            ("Bags out in an hour", Number(figures.BagsOutBusiestHour), $"and {Number(figures.BagsInBusiestHour)} in, at most"),
            (
                "Longest request",
                figures.HasRequestTimes ? atLeast + Seconds(figures.RequestSeconds.Max) : "none",
                figures.HasRequestTimes ? $"p95 {atLeast}{Seconds(figures.RequestSeconds.P95)}{unfinished}" : "no bag was asked for"
            ),
            ("Bags out", Number(figures.BagsOut), $"of {Number(figures.BagsIn)} in{owed}"),
            ("Most stored", Number(figures.PeakStored), $"of {Number(figures.Capacity)} places"),
            ("Longest input queue", Number(figures.MaxInputQueue), queued),
            ("Density", Percent(figures.Density), $"on {Number(Math.Round(figures.FloorAreaSquareMetres))} m² of grid")
        );
    }

    private static Html Assumptions(RunRecord run)
    {
        var (layout, figures) = (run.Layout, run.Figures);
        var decks = layout.Decks.Count > 0 ? $", decks: {Number(layout.Decks.Count)}" : "";
        string[][] facts =
        [
            [
                "Grid",
                $"{Number(layout.Width)} × {Number(layout.Height)} cells of {Number(layout.CellWidthMetres)} × "
                    + $"{Number(layout.CellDepthMetres)} m, "
                    + $"of which {Number(layout.Obstacles.Count)} are obstacles. Inputs: {Number(layout.Inputs.Count)}, "
                    + $"outputs: {Number(layout.Outputs.Count)}, areas: {Number(layout.Areas.Count)}{decks}.",
            ],
            [
                "Floor area",
                $"{Number(Math.Round(figures.FloorAreaSquareMetres))} m² is the grid alone. It leaves out conveyors, "
                    + "stations, walkways, and the room to bring back, park and charge empty shuttles.",
            ],
            [
                "Shuttles",
                $"{Number(layout.MaxSpeed)} m/s at most, and {Number(layout.Acceleration)} m/s². "
                    + "An empty one is always at hand at an input.",
            ],
            [
                "Ports",
                $"{Seconds(layout.LoadSeconds)} to load a bag, and {Seconds(layout.UnloadSeconds)} to unload one. "
                    + "What follows an output never backs up.",
            ],
            [
                "Control",
                (layout.Convoys
                    ? "Shuttles can start together and drive one cell apart. A VDA 5050 fleet cannot, and is slower. "
                    : "A shuttle starts only when its whole way is clear, as in a VDA 5050 fleet. ")
                    + $"An order takes {Seconds(layout.LatencySeconds)} to reach a shuttle.",
            ],
            [
                "Workload",
                $"{Number(run.Service.Bags.Count)} bags and {Number(run.Service.Debts.Count)} requests. "
                    + $"Bags that nobody asks for: {Number(figures.BagsNeverAsked)}.",
            ],
        ];
        return ReportPage.Section(
            "What this assumes",
            "The figures hold for this store and this workload.",
            Of($"<div class=\"facts\">{ReportPage.Table(["Part", "Assumption"], facts)}</div>")
        );
    }

    private static Html Work(Figures figures)
    {
        string[] Steps(string name, long steps) => [name, Number(steps), Percent((double)steps / Math.Max(figures.Steps, 1))];
        return ReportPage.Section(
            "Work",
            $"A step is one cell of travel. There are {Number(figures.Steps)}, or {Number(figures.StepsPerBag)} for each bag "
                + $"out, with {Number(figures.StartsAndStops)} starts and stops. "
                + $"They cover {Number(Math.Round(figures.Metres))} m, and by their speeds take {Number(figures.DrivenKwh)} kWh, "
                + "not counting motor losses and standby.",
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
}
