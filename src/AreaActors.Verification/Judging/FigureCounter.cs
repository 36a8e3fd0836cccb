using System.Globalization;
using System.Runtime.CompilerServices;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>Works out the figures of a replayed trace.</summary>
internal static class FigureCounter
{
    private const double KilojoulesPerStep = 0.2;
    private const double ConveyorKwhPerDay = 500;
    private const double SecondsPerDay = 86_400;

    public static Figures Count(Layout layout, TraceReplay replay, ServiceLog service, MeasuringWindow window)
    {
        var entered = replay.Bags.FindAll(bag => bag.HasEntered);
        var loaded = entered.FindAll(bag => bag.Input is not null);
        var delivered = entered.FindAll(bag => bag.HasLeft);
        var requests = service.Requests.ToList();
        var urgent = requests.FindAll(debt => debt.Priority > 0);
        var runs = requests.Where(debt => debt.Sequence.Length > 0).GroupBy(debt => debt.Sequence).ToList();
        var stillOwed = requests.Sum(debt => debt.Owed);
        var cleared = replay.Clearings.FindAll(clearing => clearing.Fault is null);
        var (from, to) = (Verifier.Seconds(window.FromMs), Verifier.Seconds(window.ToMs));
        var tally = CountSteps(layout, replay.Moves, from, to);
        var steps = tally.Storing + tally.MakingWay + tally.Delivering;
        var peakStored = MostAtOnce(entered, bag => bag.Entered, bag => bag.LeftGrid);
        var throughPorts = loaded.FindAll(bag => bag.HasLeft);
        var runSeconds =
            entered.Count == 0
                ? 0
                : entered.Max(bag => bag.HasLeft ? bag.Left : bag.AtRestSince) - entered.Min(bag => bag.Entered);
        var (cells, capacity) = (layout.Width * layout.Height, CapacityCounter.Count(layout, replay.Plan));

        // When a sequence's bags left, and the run's end in place of all that never did.
        List<double> TimesOf(IEnumerable<Debt> sequence) =>
            [.. sequence.SelectMany(debt => debt.Served), .. sequence.Any(debt => debt.Owed > 0) ? [service.End] : (double[])[]];

        return new Figures
        {
            BagsIn = entered.Count,
            BagsOut = delivered.Count,
            Steps = steps,
            Moves = replay.Moves.Count,
            StepsPerBag = PerBag(steps, delivered.Count),
            PeakStored = peakStored,
            MaxInputQueue = MostAtOnce(
                [.. service.Arrivals.Where(bag => bag.Entered > bag.Arrived + Verifier.Tolerance)],
                bag => bag.Arrived,
                bag => bag.Entered
            ),
            LongestLaneStandSeconds = Round(replay.LongestLaneStand, 1),
            InputWaitSeconds = PercentilesOf(service.Arrivals.Select(service.QueueSeconds)),
            FirstBagSeconds = PercentilesOf(requests.Select(service.FirstBagSeconds)),
            RequestSeconds = PercentilesOf(requests.Select(service.LastBagSeconds)),
            PriorityRequestSeconds = urgent.Count == 0 ? null : PercentilesOf(urgent.Select(service.LastBagSeconds)),
            SequenceSeconds = runs.Count == 0 ? null : PercentilesOf(runs.Select(run => TimesOf(run)[^1] - run.First().Opens)),
            SequenceGapSeconds =
                runs.Count == 0
                    ? null
                    : PercentilesOf(runs.Select(TimesOf).SelectMany(left => left.Zip(left.Skip(1), (one, next) => next - one))),
            BagsInBusiestHour = ServiceLog.BusiestHour(service.LoadTimes).Count,
            BagsOutBusiestHour = ServiceLog.BusiestHour(service.LeaveTimes).Count,
            UnfinishedRequests = requests.Count(debt => debt.Owed > 0),
            BagsStillOwed = stillOwed,
            BagsStillQueued = service.Arrivals.Count(bag => !bag.HasEntered),
            BagsNeverAsked = Math.Max(0, service.Bags.Count(bag => !bag.HasGone) - stillOwed),
            ClearSeconds = cleared.Count == 0 ? null : PercentilesOf(cleared.Select(clearing => clearing.Seconds)),
            FloorStepsPerBag = PerBag(StepLowerBound.Count(layout, replay.Plan, throughPorts, peakStored), throughPorts.Count),
            PaperStepsPerBag = PerBag(tally.Measured, delivered.Count(bag => bag.Left >= from && bag.Left < to)),
            StoringSteps = tally.Storing,
            MakingWaySteps = tally.MakingWay,
            DeliveringSteps = tally.Delivering,
            StartsAndStops = 2L * replay.Moves.Count,
            PushesAcrossBorders = tally.AcrossBorders,
            Capacity = capacity,
            Cells = cells,
            Density = Round((double)capacity / cells, 4),
            FloorAreaSquareMetres = Round(cells * layout.CellWidthMetres * layout.CellDepthMetres, 1),
            Metres = Round(replay.Metres, 1),
            DrivenJoules = Round(replay.Joules, 0),
            EnergyKwh = Round(steps * KilojoulesPerStep / 3600, 3),
            ConveyorKwh = Round(ConveyorKwhPerDay * Math.Max(1, runSeconds / SecondsPerDay), 1),
            Inputs = UseOf(layout.Inputs, loaded.Select(bag => bag.Input!.Id), layout.LoadSeconds, runSeconds),
            Outputs = UseOf(layout.Outputs, delivered.Select(bag => bag.Output?.Id ?? ""), layout.UnloadSeconds, runSeconds),
        };
    }

    /// <summary>
    /// Rounds the exact value, and a tie to the even digit. Math.Round scales first, which turns 0.15, a shade under, into a tie.
    /// </summary>
    public static double Round(double value, int digits) =>
        0.0
        + (
            double.IsOddInteger(Math.ScaleB(value, digits + 1))
                ? Math.Round(value, digits, MidpointRounding.ToEven)
                : double.Parse(value.ToString($"F{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        );

    private static double PerBag(long steps, int bags) => Round((double)steps / Math.Max(bags, 1), 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Storing, long MakingWay, long Delivering, long Measured, long AcrossBorders) CountSteps(
        Layout layout,
        List<CountedMove> moves,
        double from,
        double to
    )
    {
        var areaOfColumn = new int[layout.Width + 1];
        for (var index = 0; index < layout.Areas.Count; index++)
        {
            areaOfColumn.AsSpan(layout.Areas[index].FromX..(layout.Areas[index].ToX + 1)).Fill(index);
        }

        long storing = 0,
            makingWay = 0,
            delivering = 0,
            measured = 0,
            acrossBorders = 0;
        foreach (var move in moves)
        {
            if (move.Start >= move.Bag.Requested)
            {
                delivering += move.Steps;
            }
            else if (move.IsBeforeStorage)
            {
                storing += move.Steps;
            }
            else
            {
                makingWay += move.Steps;
            }

            measured += move.Start >= from && move.Bag.Left < to ? move.Steps : 0;
            acrossBorders += Math.Abs(areaOfColumn[move.FromX] - areaOfColumn[move.ToX]);
        }

        return (storing, makingWay, delivering, measured, acrossBorders);
    }

    // A span that ends just as another starts does not overlap it.
    private static int MostAtOnce(List<BagVisit> bags, Func<BagVisit, double> startOf, Func<BagVisit, double> endOf)
    {
        var (starts, ends) = (Sorted(bags.Select(startOf)), Sorted(bags.Select(endOf)));
        var (most, ended) = (0, 0);
        for (var i = 0; i < starts.Length; i++)
        {
            while (ended < ends.Length && ends[ended] <= starts[i])
            {
                ended++;
            }

            most = Math.Max(most, i + 1 - ended);
        }

        return most;
    }

    private static Percentiles PercentilesOf(IEnumerable<double> values) =>
        Sorted(values) is { Length: > 0 } sorted
            ? new Percentiles(
                Round(sorted[sorted.Length / 2], 1),
                Round(sorted[sorted.Length * 95L / 100], 1),
                Round(sorted[^1], 1)
            )
            : new Percentiles(0, 0, 0);

    private static double[] Sorted(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted;
    }

    private static List<PortUse> UseOf(
        IReadOnlyList<Port> ports,
        IEnumerable<string> portOfEachBag,
        double secondsPerBag,
        double runSeconds
    )
    {
        var bags = portOfEachBag.CountBy(id => id).ToDictionary();
        return
        [
            .. ports.Select(port => new PortUse(
                port.Id,
                bags.GetValueOrDefault(port.Id),
                runSeconds > 0 ? Round(bags.GetValueOrDefault(port.Id) * secondsPerBag / runSeconds, 4) : 0
            )),
        ];
    }
}
