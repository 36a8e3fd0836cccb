using AreaActors.Files.Tables;
using AreaActors.Planning.Text;

namespace AreaActors.Verification.Judging;

/// <summary>Counts every fault and keeps the earliest.</summary>
internal sealed class FaultLog
{
    public const int MostKept = 20;

    private readonly List<(double Seconds, string Text)> earliest = [];

    public long Count { get; private set; }

    public IReadOnlyList<TraceFault> Earliest =>
        [
            .. earliest.Select(fault => new TraceFault(
                double.IsFinite(fault.Seconds) ? Moment.MsOf(fault.Seconds) : null,
                fault.Text
            )),
        ];

    public void Add(double seconds, FormattableString text)
    {
        Count++;
        var place = earliest.FindLastIndex(fault => fault.Seconds <= seconds) + 1;
        if (place < MostKept)
        {
            earliest.Insert(place, (seconds, Wording.Printable(FormattableString.Invariant(text))));
        }

        if (earliest.Count > MostKept)
        {
            earliest.RemoveAt(MostKept);
        }
    }
}
