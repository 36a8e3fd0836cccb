using System.Runtime.CompilerServices;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// A lower bound on the steps of any planner whose bags stay as long as these did. A bag that ever stands on a cell travels at
/// least that cell's label: its distance from an input plus its distance to an output. So each bag that cannot spend its whole
/// stay on cells labelled n or less travels more than n steps, and the sum over n of the fewest such bags bounds the steps.
/// </summary>
internal static class StepLowerBound
{
    public static long Count(Layout layout, FloorPlan plan, List<BagVisit> delivered, int peakStored)
    {
        var (fromInput, toOutput) = (Distances(layout, plan, layout.Inputs), Distances(layout, plan, layout.Outputs));
        var cellsWithLabel = new int[2 * (layout.Width + layout.Height)];
        for (var cell = 0; cell < plan.CellCount; cell++)
        {
            cellsWithLabel[fromInput[cell] + toOutput[cell]] += plan.IsObstacle(plan.CellAt(cell)) ? 0 : 1;
        }

        var stays = new Stays(delivered, bag => toOutput[plan.IndexOf(bag.Input!.Cell)]);
        var bagsWithShortestWay = new int[cellsWithLabel.Length];
        foreach (var way in stays.ShortestWays)
        {
            bagsWithShortestWay[way]++;
        }

        var lastLabel = Array.FindLastIndex(cellsWithLabel, cells => cells > 0);
        var (steps, places, tooFar, crowdedOut) = (0L, 0, delivered.Count, 0);
        for (var label = 0; label < lastLabel && tooFar + crowdedOut > 0; label++)
        {
            // A bag's shortest way is the label of its input's cell, so nothing changes at a label that no cell has.
            if (cellsWithLabel[label] > 0)
            {
                places += cellsWithLabel[label];
                tooFar -= bagsWithShortestWay[label];
                crowdedOut = places >= peakStored ? 0 : stays.FewestCrowdedOut(label, places);
            }

            steps += tooFar + crowdedOut;
        }

        return steps;
    }

    // Steps to the nearest port if nothing were in the way: one sweep up and to the right, and one back.
    private static int[] Distances(Layout layout, FloorPlan plan, IReadOnlyList<Port> ports)
    {
        var (steps, height) = (new int[plan.CellCount], layout.Height);
        Array.Fill(steps, layout.Width + height);
        foreach (var port in ports)
        {
            steps[plan.IndexOf(port.Cell)] = 0;
        }

        for (var sweep = 0; sweep < 2; sweep++)
        {
            for (var i = 0; i < steps.Length; i++)
            {
                steps[i] = i % height > 0 ? Math.Min(steps[i], steps[i - 1] + 1) : steps[i];
                steps[i] = i >= height ? Math.Min(steps[i], steps[i - height] + 1) : steps[i];
            }

            Array.Reverse(steps);
        }

        return steps;
    }

    /// <summary>The bags' stays in order of entering, with times replaced by ranks in the order of leaving.</summary>
    private sealed class Stays
    {
        private readonly int[] leavingRanks;
        private readonly int[] goneAtEntry;

        public Stays(List<BagVisit> bags, Converter<BagVisit, int> shortestWay)
        {
            var byEntry = bags.ToArray();
            Array.Sort(Array.ConvertAll(byEntry, bag => bag.Entered), byEntry);
            ShortestWays = Array.ConvertAll(byEntry, shortestWay);
            var (leavings, byLeaving) = (
                Array.ConvertAll(byEntry, bag => bag.Left),
                Enumerable.Range(0, byEntry.Length).ToArray()
            );
            Array.Sort(leavings, byLeaving);
            (leavingRanks, goneAtEntry) = (new int[byEntry.Length], new int[byEntry.Length]);
            for (int i = 0, gone = 0; i < byEntry.Length; i++)
            {
                while (gone < leavings.Length && leavings[gone] <= byEntry[i].Entered)
                {
                    gone++;
                }

                (leavingRanks[byLeaving[i]], goneAtEntry[i]) = (i, gone);
            }
        }

        public int[] ShortestWays { get; }

        // Interval scheduling on several machines: when all places are taken, giving up the stay that ends last is never worse.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int FewestCrowdedOut(int label, int places)
        {
            var isHeld = new bool[leavingRanks.Length];
            var lastToLeave = new PriorityQueue<int, int>();
            var (held, gone, crowdedOut) = (0, 0, 0);
            for (var i = 0; i < leavingRanks.Length; i++)
            {
                for (; gone < goneAtEntry[i]; gone++)
                {
                    held -= isHeld[gone] ? 1 : 0;
                }

                var rank = leavingRanks[i];
                if (ShortestWays[i] > label || rank < gone)
                {
                    continue;
                }

                isHeld[rank] = true;
                if (held < places)
                {
                    lastToLeave.Enqueue(rank, -rank);
                    held++;
                }
                else
                {
                    isHeld[lastToLeave.EnqueueDequeue(rank, -rank)] = false;
                    crowdedOut++;
                }
            }

            return crowdedOut;
        }
    }
}
