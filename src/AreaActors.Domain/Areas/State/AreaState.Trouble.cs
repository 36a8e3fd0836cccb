using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Areas.State;

// The events of blocks, pauses, corrections and alarms.
internal sealed partial class AreaState
{
    private void HeardFromPeople(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.SetBlock:
                foreach (var cell in note.SetBlock.Cells)
                {
                    SetBlock(cell, note.SetBlock.Blocked);
                }

                break;
            case Note.BodyOneofCase.SetPause when note.SetPause.Halts:
                (IsPaused, Halt) = (true, Halt.ByTheCoordinator);
                break;
            case Note.BodyOneofCase.SetPause when Halt != Halt.ByItself:
                IsPaused = note.SetPause.Paused;
                Halt = IsPaused ? Halt : Halt.NotHalted;
                break;
            case Note.BodyOneofCase.KeepCell:
                KeptCells.Add(note.KeepCell);
                break;
            case Note.BodyOneofCase.FreeCell:
                TakeKeptCell(note.FreeCell);
                break;
            case Note.BodyOneofCase.Lift:
                Remove(Bags[note.Lift.Id]);
                break;
            case Note.BodyOneofCase.PutDown:
                var bag = new AreaBag { Facts = note.PutDown.Bag, Stage = AreaBag.Types.Kind.Stored };
                (bag.X, bag.Y) = TakeKeptCell(note.PutDown.Ticket)!.Cell;
                Add(bag);
                break;
        }
    }

    private void ToldOfTrouble(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Confirmed when note.Confirmed.Conflict.Length > 0:
                TakeKeptCell(note.Confirmed.Ticket);
                break;
            case Note.BodyOneofCase.Stopped:
                Bags[note.Stopped.Bag].ConfirmedStop = note.Stopped.Stop;
                break;
            case Note.BodyOneofCase.BlocksSet when note.BlocksSet.Blocked:
                foreach (var cell in note.BlocksSet.Cells)
                {
                    Blocks[grid.IndexOf(cell)].Listed = true;
                }

                break;
            case Note.BodyOneofCase.Alarm when note.Alarm.BlocksItsCell:
                BlockCellsOf(note.Alarm);
                break;
            case Note.BodyOneofCase.Alarm when note.Alarm.Cause == Alarm.Types.Kind.JournalWentBack:
                (IsPaused, Halt) = (true, Halt.ByItself);
                break;
            case Note.BodyOneofCase.Alarm:
                Alarms.Add(note.Alarm);
                break;
            case Note.BodyOneofCase.AlarmOver:
                CallOff(note.AlarmOver);
                break;
        }
    }

    private void CallOff(Alarm over) => Alarms.RemoveAll(alarm => alarm.Subject == over.Subject);

    private KeepCell? TakeKeptCell(long ticket)
    {
        var kept = KeptCells.Find(cell => cell.Ticket == ticket);
        KeptCells.RemoveAll(cell => cell.Ticket == ticket);
        return kept;
    }

    /// <summary>The order ends as if it had got no farther than the floor last said. Its bag is lifted from there.</summary>
    private void Withdrawn(OpenOrder open)
    {
        var ending = new Report { Order = open.Order.Id, Outcome = Report.Types.Kind.Refused };
        (ending.X, ending.Y) = open.Order.From.Toward(open.Order.To, Math.Min(open.Passed, Math.Max(0, open.Order.Steps - 1)));
        Reported(ending);
        Endings.Add(new Report { Order = open.Order.Id, Outcome = RecentEndings.Withdrawn });
    }

    private void BlockCellsOf(Alarm alarm)
    {
        Endings.Forget(alarm.EndedOrder);
        SetBlock(alarm.Cell, true);
        if (FindOrder(alarm.Order) is { } open)
        {
            (open.Contradicted, open.ContradictedX, open.ContradictedY) = (true, alarm.X, alarm.Y);
            foreach (var cell in open.Order.Way)
            {
                SetBlock(cell, true);
            }
        }
    }

    private void SetBlock(Cell cell, bool wanted)
    {
        if (!grid.Contains(cell))
        {
            return;
        }

        var index = grid.IndexOf(cell);
        var block = Blocks.GetValueOrDefault(index) ?? (Blocks[index] = new CellBlock { X = cell.X, Y = cell.Y });
        (block.Wanted, block.Listed) = (wanted, block.Listed && wanted);
        if (!wanted && !block.OnFloor && !HasBlockOrderOn(cell))
        {
            Blocks.Remove(index);
        }
    }
}
