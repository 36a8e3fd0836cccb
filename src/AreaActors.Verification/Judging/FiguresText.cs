namespace AreaActors.Verification.Judging;

/// <summary>Figures for people to read.</summary>
internal static class FiguresText
{
    private const int MostPortsListed = 8;

    public static void Write(TextWriter writer, Figures figures, bool hasMeasuredDay = false)
    {
        void Line(string name, FormattableString text) => writer.WriteLine($"{name,-18}{FormattableString.Invariant(text)}");
        double Percent(long steps) => 100.0 * steps / Math.Max(figures.Steps, 1);

        static FormattableString Times(Percentiles seconds, int open) =>
            $"{(open > 0 ? "at least: " : "")}median {seconds.P50:F1} s, p95 {seconds.P95:F1} s, longest {seconds.Max:F1} s";

        if (figures.Unserved is { } unserved)
        {
            Line(figures.IsCut ? "Still open" : "NOT SERVED", $"{unserved}. These count as waiting until the run's end.");
        }

        var neverAsked = figures.BagsNeverAsked > 0 ? $"; {figures.BagsNeverAsked:N0} never asked for" : "";
        Line("Bags", $"{figures.BagsIn:N0} in, {figures.BagsOut:N0} out, at most {figures.PeakStored:N0} stored{neverAsked}");
        Line("Bags an hour", $"at most {figures.BagsInBusiestHour:N0} in and {figures.BagsOutBusiestHour:N0} out");
        (string, Percentiles?)[] ordered =
        [
            ("Request time", figures.HasRequestTimes ? figures.RequestSeconds : null),
            ("First bag after", figures.HasRequestTimes ? figures.FirstBagSeconds : null),
            ("With priority", figures.PriorityRequestSeconds),
            ("Sequence time", figures.SequenceSeconds),
            ("Gap in a sequence", figures.SequenceGapSeconds),
            ("Clearing time", figures.ClearSeconds),
        ];
        foreach (var (name, seconds) in ordered)
        {
            if (seconds is not null)
            {
                Line(name, Times(seconds, figures.UnfinishedRequests));
            }
        }

        Line("Input wait", Times(figures.InputWaitSeconds, figures.BagsStillQueued));
        Line("Input queue", $"at most {figures.MaxInputQueue:N0}");
        var grid = $"{figures.Cells:N0} cells, {figures.FloorAreaSquareMetres:N0} square metres of grid";
        Line("Density", $"{100 * figures.Density:F1}%: {figures.Capacity:N0} places on {grid}");
        var onTheDay = hasMeasuredDay ? $"; on the measured day {figures.PaperStepsPerBag:F2}" : "";
        if (figures.BagsOut > 0)
        {
            Line("Steps a bag", $"{figures.StepsPerBag:F2} (lower bound {figures.FloorStepsPerBag:F2}{onTheDay})");
        }

        var (storing, makingWay, delivering) = (
            Percent(figures.StoringSteps),
            Percent(figures.MakingWaySteps),
            Percent(figures.DeliveringSteps)
        );
        Line("Steps", $"{figures.Steps:N0}: {storing:F0}% storing, {makingWay:F0}% making way, {delivering:F0}% delivering");
        Line("Moves", $"{figures.Moves:N0}, with {figures.StartsAndStops:N0} starts and stops");
        Line("Across borders", $"{figures.PushesAcrossBorders:N0} pushes");
        Line("Stand on a lane", $"at most {figures.LongestLaneStandSeconds:F1} s");
        Line("Driven", $"{figures.Metres:N0} m, taking {figures.DrivenJoules / 1000:N0} kJ ({figures.DrivenKwh:N2} kWh)");
        Line("Bags by input", Uses(figures.Inputs));
        Line("Bags by output", Uses(figures.Outputs));
    }

    private static FormattableString Uses(IReadOnlyList<PortUse> ports)
    {
        static string Use(PortUse port) =>
            FormattableString.Invariant($"{port.Id} {port.Bags:N0} ({100 * port.BusyShare:F0}% busy)");
        if (ports.Count <= MostPortsListed)
        {
            return $"{string.Join(", ", ports.Select(Use))}";
        }

        var byUse = ports.OrderBy(port => port.Bags).ToList();
        return $"{ports.Count:N0} ports, from {Use(byUse[0])} to {Use(byUse[^1])}";
    }
}
