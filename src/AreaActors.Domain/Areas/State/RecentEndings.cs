using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Areas.State;

/// <summary>How the latest orders ended, so that a second and different ending is not taken for a repeat.</summary>
internal sealed class RecentEndings
{
    public const int Kept = 256;

    /// <summary>Stands for an order that a person's word has ended, since no true ending has this outcome.</summary>
    public const Report.Types.Kind Withdrawn = Report.Types.Kind.Started;

    private readonly (long Order, Cell Cell, Report.Types.Kind Outcome)[] endings = new (long, Cell, Report.Types.Kind)[Kept];

    public (Cell Cell, Report.Types.Kind Outcome)? Of(long order) =>
        endings[order % Kept] is var known && known.Order == order ? (known.Cell, known.Outcome) : null;

    public void Add(Report report) => endings[report.Order % Kept] = (report.Order, report.Cell, report.Outcome);

    public void Forget(long order)
    {
        if (Of(order) is not null)
        {
            endings[order % Kept] = default;
        }
    }

    /// <summary>Writes four numbers for each ending: the order, x, y and the outcome.</summary>
    public void SaveTo(ICollection<long> numbers)
    {
        foreach (var (order, cell, outcome) in endings)
        {
            if (order != 0)
            {
                numbers.Add(order);
                numbers.Add(cell.X);
                numbers.Add(cell.Y);
                numbers.Add((long)outcome);
            }
        }
    }

    public void RestoreFrom(IEnumerable<long> numbers)
    {
        foreach (var ending in numbers.Chunk(4))
        {
            endings[ending[0] % Kept] = (ending[0], new Cell((int)ending[1], (int)ending[2]), (Report.Types.Kind)ending[3]);
        }
    }
}
