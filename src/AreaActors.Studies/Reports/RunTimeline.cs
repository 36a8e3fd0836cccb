using AreaActors.Files.Tables;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Reports;

/// <summary>
/// How a run went over time, in a fixed number of slots. A slot holds its highest value, so no peak is smoothed away.
/// </summary>
internal sealed class RunTimeline(ServiceLog service, TimeAxis axis)
{
    private const int Slots = 480;

    public double[] Stored => Levels(service.Bags.Select(bag => (bag.Entered, bag.LeftGrid)));

    /// <summary>Bags in all input queues together.</summary>
    public double[] Queued =>
        Levels(service.Bags.Where(bag => bag.Input is not null).Select(bag => (bag.Arrived, bag.LeftQueue)));

    /// <summary>Bags that have been asked for and have yet to leave. Those that never do stay in it to the end.</summary>
    public double[] Owed => Levels(service.Retrievals);

    public double[] InLastHour => Levels(service.LoadTimes.Select(time => (time, time + ServiceLog.HourSeconds)));

    public double[] OutLastHour => Levels(service.LeaveTimes.Select(time => (time, time + ServiceLog.HourSeconds)));

    private double[] Levels(IEnumerable<(double From, double To)> spans)
    {
        // The last bit marks a rise, so at one time falls come first and a bag that enters at once is never queued.
        long[] changes =
        [
            .. from span in spans
            from change in new[] { (Time: span.From, Rise: 1), (Time: span.To, Rise: 0) }
            where double.IsFinite(span.From) && double.IsFinite(change.Time)
            select ((Moment.MsOf(change.Time) - axis.FromMs) * 2) + change.Rise,
        ];
        Array.Sort(changes);
        var highest = new double[Slots];
        var (level, next) = (0, 0);
        for (var slot = 0; slot < Slots; slot++)
        {
            var endMs = (axis.ToMs - axis.FromMs) * (slot + 1.0) / Slots;
            highest[slot] = Math.Max(0, level);
            for (; next < changes.Length && changes[next] / 2 <= endMs; next++)
            {
                level += (changes[next] & 1) == 1 ? 1 : -1;
                highest[slot] = Math.Max(highest[slot], level);
            }
        }

        return highest;
    }
}
