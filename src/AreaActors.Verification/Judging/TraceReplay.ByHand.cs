using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using static AreaActors.Verification.Judging.Verifier;

namespace AreaActors.Verification.Judging;

// What people do to shuttles. Each record needs a row that allows it.
internal sealed partial class TraceReplay
{
    private void Lift(in TraceRecord record, BagVisit bag, double time)
    {
        if (TakeRow(bag, record, time) is not { } row)
        {
            return;
        }

        if (time < bag.AtRestSince - Tolerance)
        {
            faults.Add(time, $"{bag} is lifted before its loading or its last move ends at {bag.AtRestSince:F3}");
        }

        cells.End(bag.CellUse, time, null);
        if (record.Kind == TraceKind.Relocate)
        {
            book.Relocated(bag, row, record.TimeMs);
            PutDown(bag, record.To, time);
            return;
        }

        onGrid.Remove(bag.Id);
        bag.Lifted = time;
    }

    private void PutDown(BagVisit bag, Cell cell, double time)
    {
        (bag.Cell, bag.AtRestSince, bag.HasBeenStored) = (cell, time, bag.HasBeenStored || Plan.IsStorage(cell));
        bag.CellUse = cells.Begin(cell, time, bag, null);
    }

    /// <summary>Earlier rows of the same kind are passed over, since the store refuses a cell that is taken.</summary>
    private WorkloadRow? TakeRow(BagVisit bag, TraceRecord record, double time)
    {
        var kind = record.Kind switch
        {
            TraceKind.Adopt => RowKind.Adopt,
            TraceKind.Relocate => RowKind.Relocate,
            TraceKind.Remove => RowKind.Remove,
            _ => RowKind.Arrive,
        };
        var found = bag.ByHand.Find(row => row.Kind == kind && row.Cell == record.To && Seconds(row.TimeMs) <= time + Tolerance);
        if (found is null)
        {
            var place = record.To == default ? "" : $" on {record.To}";
            faults.Add(time, $"no row lets {bag} {(kind == RowKind.Arrive ? "enter" : $"be {Done(kind)}")}{place}");
            return null;
        }

        var passed = bag.ByHand[..(bag.ByHand.IndexOf(found) + 1)];
        bag.ByHand.RemoveRange(0, passed.Count);
        bag.ByHand.InsertRange(0, passed.Where(row => row.Kind != kind));
        return found;
    }

    private void CheckEveryCorrectionIsMade()
    {
        foreach (var bag in Bags.Where(bag => !bag.HasGone))
        {
            foreach (var row in bag.ByHand)
            {
                var refusal =
                    row.Kind == RowKind.Remove ? "" : $" on {row.Cell}. A store refuses that while another shuttle is in the way";
                faults.Add(
                    double.PositiveInfinity,
                    $"{bag} is never {Done(row.Kind)} after its row of {Seconds(row.TimeMs):F3}{refusal}"
                );
            }
        }
    }

    private static string Done(RowKind kind) => $"{WorkloadReader.WordFor(kind).TrimEnd('e')}ed";
}
