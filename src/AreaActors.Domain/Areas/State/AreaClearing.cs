using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.State;

/// <summary>The cells that an area is to keep free of bags. Only events change it.</summary>
internal sealed class AreaClearing
{
    /// <summary>
    /// The cleared cells, by key. A cell is marked empty once the area has said so, and is a lane from then on.
    /// </summary>
    public SortedDictionary<long, ClearedCell> Cells { get; } = [];

    /// <summary>The announcement of the latest change that the area has heard of.</summary>
    public long UpTo { get; private set; }

    /// <summary>Whether the area has yet to say that the cells are empty.</summary>
    public bool IsUnderWay { get; private set; }

    public void Heard(Note note)
    {
        if (note.SetCleared is not { } change)
        {
            return;
        }

        foreach (var cell in change.Cells.Select(ClearedCell.At))
        {
            _ = change.Cleared ? Cells.TryAdd(cell.Key, cell) : Cells.Remove(cell.Key);
        }

        (UpTo, IsUnderWay) = (change.UpTo, Cells.Values.Any(cell => !cell.Empty));
    }

    public void Told(Note note)
    {
        if (note.BodyCase == Note.BodyOneofCase.EmptiedUpTo)
        {
            IsUnderWay = false;
            foreach (var cell in Cells.Values)
            {
                cell.Empty = true;
            }
        }
    }

    public void SaveTo(AreaSnapshot snapshot)
    {
        snapshot.Cleared.Add(Cells.Values.Select(cell => cell.Clone()));
        snapshot.ClearedUpTo = UpTo;
    }

    public void RestoreFrom(AreaSnapshot snapshot)
    {
        snapshot.Cleared.ToList().ForEach(cell => Cells.Add(cell.Key, cell));
        (UpTo, IsUnderWay) = (snapshot.ClearedUpTo, Cells.Values.Any(cell => !cell.Empty));
    }
}
