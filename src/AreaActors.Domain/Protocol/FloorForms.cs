using AreaActors.Planning;

namespace AreaActors.Domain.Protocol;

// The public floor types and their stored forms number their kinds alike.
internal sealed partial class Order
{
    public Cell From => new(X, Y);

    public Cell To => new(ToX, ToY);

    public int Steps => From.StepsTo(To);

    /// <summary>Every cell that it touches, from the first.</summary>
    public IEnumerable<Cell> Way => Enumerable.Range(0, Steps + 1).Select(step => From.Toward(To, step));

    public FloorOrder ToFloor() =>
        new(Id, (FloorAction)Action, From, To, ReleasedMs)
        {
            Bag = Bag,
            Convoy = Convoy,
            Port = Port,
            Request = Request,
        };
}

internal sealed partial class Report
{
    public Cell Cell => new(X, Y);

    /// <summary>Whether this is the last word on its order.</summary>
    public bool IsFinal => Outcome is not (Types.Kind.Started or Types.Kind.Passed);
}

internal sealed partial class Mail
{
    public static Mail Of(IReadOnlyList<FloorReport> reports)
    {
        var mail = new Mail { Reports = new Reports() };
        for (var i = 0; i < reports.Count; i++)
        {
            var report = reports[i];
            mail.Reports.Items.Add(
                new Report
                {
                    Order = report.Order,
                    Outcome = (Report.Types.Kind)report.Outcome,
                    X = report.Cell.X,
                    Y = report.Cell.Y,
                    StartedMs = report.StartedMs,
                    TimeMs = report.TimeMs,
                }
            );
        }

        return mail;
    }
}
