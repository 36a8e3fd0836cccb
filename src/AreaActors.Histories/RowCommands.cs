using AreaActors.Domain.Protocol;
using AreaActors.Files.Tables;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Histories;

/// <summary>Converts between workload rows and the coordinator's commands. Their kinds have the same numbers.</summary>
internal static class RowCommands
{
    public static Command ToCommand(this WorkloadRow row)
    {
        var command = new Command
        {
            Action = (Command.Types.Kind)row.Kind,
            Bag = row.Kind is RowKind.Request ? "" : row.Bag,
            Flight = row.Kind is RowKind.Arrive or RowKind.Request or RowKind.Rebook or RowKind.Adopt ? row.Flight : "",
            Input = row.Input,
            X = row.Cell.X,
            Y = row.Cell.Y,
            Request = row.Request,
            Area = row.Area,
            Terms = Terms.Given(row.Output, row.GivenPriority, row.Sequence, row.NotBeforeMs).WithEvenIfHeld(row.EvenIfHeld),
        };
        if (row.Count is { } count)
        {
            command.Count = count;
        }

        if (row.DueMs is { } dueMs)
        {
            command.DueMs = dueMs;
        }

        return command;
    }

    /// <summary>
    /// A due time beyond what a file may hold, such as a caller's 9999-12-31 for "unknown", is cut to the nearest allowed.
    /// </summary>
    public static long FitForFiles(long dueMs) => Math.Clamp(dueMs, 0, Moment.MostSeconds * 1000);

    public static WorkloadRow ToRow(this Command command, long timeMs) =>
        new WorkloadRow(timeMs, (RowKind)command.Action)
        {
            Bag = command.Bag,
            Flight = command.Flight,
            Input = command.Input,
            Count = command.HasCount ? command.Count : null,
            DueMs = command.HasDueMs ? FitForFiles(command.DueMs) : null,
            Cell = new Cell(command.X, command.Y),
            Request = command.Request,
            Area = command.Area,
        }.With(command.Terms);

    public static WorkloadRow With(this WorkloadRow row, Terms terms) =>
        row with
        {
            Output = terms.Output,
            GivenPriority = terms.HasPriority ? terms.Priority : null,
            Sequence = row.Kind is RowKind.Request or RowKind.Fetch ? terms.Sequence : "",
            NotBeforeMs = terms.HasNotBeforeMs ? Math.Max(0, terms.NotBeforeMs) : null,
            EvenIfHeld = terms.EvenIfHeld,
        };
}
