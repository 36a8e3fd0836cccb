using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Simulation.Faults;

/// <summary>The operators of a run under faults, who answer its alarms some time later.</summary>
/// <param name="layout">The store.</param>
/// <param name="engine">The run's.</param>
/// <param name="caller">Their way to the store.</param>
/// <param name="lasting">What does not mend.</param>
/// <param name="corrects">Whether they also fence cells off, and remove and relocate bags.</param>
internal sealed class Crew(Layout layout, FaultyEngine engine, FaultyCaller caller, LastingFaults lasting, bool corrects)
{
    private SeededRandom Random => engine.Dice.Random;

    public void Hear(Announcement announced)
    {
        var cell = new Cell(announced.X, announced.Y);
        var isStall = announced.Topic == Announcement.Types.Kind.ShuttleStalled;
        if (isStall && !lasting.DeadShuttles.Contains(announced.Bag))
        {
            Mend(cell);
        }
        else if (corrects && isStall && Random.Chance(0.7))
        {
            Later(new Command { Action = Action.Remove, Bag = announced.Bag }, then: () => Later(Fence(Action.Unblock, [cell])));
        }
        else if (
            corrects
            && announced is { Topic: Announcement.Types.Kind.AlarmRaised, Alarm.Cause: Alarm.Types.Kind.Overdue, Bag: not "" }
        )
        {
            var correction = new Command { Action = Random.Chance(0.4) ? Action.Remove : Action.Relocate, Bag = announced.Bag };
            var near = Around(cell).FindAll(other => !layout.Obstacles.Contains(other));
            (correction.X, correction.Y) = correction.Action == Action.Remove ? default : near[Random.Next(near.Count)];
            Later(correction);
        }
    }

    private static Command Fence(Action action, List<Cell> cells) =>
        new()
        {
            Action = action,
            X = cells[0].X,
            Y = cells[0].Y,
            MoreCells = { CellPairs.AfterTheFirst(cells) },
        };

    /// <summary>They get the shuttle going, and unblock its cell.</summary>
    private void Mend(Cell cell)
    {
        if (corrects && Random.Chance(0.2))
        {
            caller.Call(Fence(Action.Block, Around(cell)), _ => Later(Fence(Action.Unblock, Around(cell))));
        }
        else
        {
            Later(Fence(Action.Unblock, [cell]));
        }
    }

    private List<Cell> Around(Cell cell) =>
        [
            .. new Cell[]
            {
                cell,
                cell with
                {
                    X = cell.X - 1,
                },
                cell with
                {
                    X = cell.X + 1,
                },
                cell with
                {
                    Y = cell.Y + 1,
                },
            }.Where(layout.Contains),
        ];

    private void Later(Command command, System.Action? then = null) =>
        engine.Agenda.After(Random.Next(FaultyEngine.LongestRepairMs), () => caller.Call(command, _ => then?.Invoke()));
}
