using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Histories;

/// <summary>
/// Turns what the coordinator accepted into workload rows that mean the same. A trace shows only the unloads that finished. So
/// a call whose outcome rested on one that did not, or that could take back only a part, is written out with what it did.
/// </summary>
internal sealed class AcceptedRows(Layout layout)
{
    private readonly List<(WorkloadRow[] Plain, WorkloadRow[] WrittenOut, Unload[] RestsOn)> calls = [];
    private readonly Dictionary<string, Unload> unloading = [];
    private readonly Dictionary<long, int> keptByRequest = [];

    public IEnumerable<WorkloadRow> Rows =>
        calls.SelectMany(call => Array.TrueForAll(call.RestsOn, unload => unload.HasFinished) ? call.Plain : call.WrittenOut);

    public bool HasUnloads => unloading.Count > 0;

    public void Heard(Note note)
    {
        foreach (var begun in note.Confirmed?.Unloading ?? Enumerable.Empty<Unloading>())
        {
            unloading.TryAdd(begun.Bag, new Unload(begun.Request));
        }

        if ((note.Delivered ?? note.UnloadFailed) is { } ended && unloading.Remove(ended.Bag, out var unload))
        {
            unload.HasFinished = note.Delivered is not null;
        }
    }

    public void Add(Accepted accepted)
    {
        var command = accepted.Command;
        var row = command.ToRow(accepted.TimeMs) with { Input = accepted.Input.Length > 0 ? accepted.Input : command.Input };
        WorkloadRow Keep() => new(accepted.TimeMs, RowKind.Cancel) { Request = accepted.Shortened, Count = accepted.Keeps };
        if (command.Action == Action.Fetch && accepted.Owed == 0 && unloading.TryGetValue(command.Bag, out var refusedFor))
        {
            // A refused fetch is owed nothing, and still takes a request's number.
            calls.Add(
                ([row], [new WorkloadRow(accepted.TimeMs, RowKind.Request) { Flight = command.Bag, Count = 0 }], [refusedFor])
            );
        }
        else if (command is { Action: Action.Request, Output.Length: > 0 } && layout.DeckCount > 1 && accepted.Owed != row.Count)
        {
            // What a deck had to spare depends on unloads that were under way, so the row says it.
            calls.Add(([row with { Count = accepted.Owed }], [], []));
        }
        else if (command.MoreCells.Count > 0)
        {
            calls.Add(([.. command.Cells.Select(cell => row with { Cell = cell })], [], []));
        }
        else if (accepted.StillHeld)
        {
            calls.Add(([row, HoldRows.Hold(command.Bag, accepted.TimeMs)], [], []));
        }
        else if (accepted.Shortened == 0)
        {
            calls.Add(([row], [], []));
        }
        else if (command.Action != Action.Cancel)
        {
            // A newer request would have been the one to lose a bag, had its last unloads not counted. Any unload can leave a deck short.
            calls.Add(
                (
                    [row],
                    [Keep(), row],
                    [.. unloading.Values.Where(unload => unload.Request > accepted.Shortened || layout.DeckCount > 1)]
                )
            );
        }
        else
        {
            var isPartial =
                command.HasCount || accepted.Owed > 0 || keptByRequest.GetValueOrDefault(accepted.Shortened) > accepted.Keeps;
            keptByRequest[accepted.Shortened] = isPartial ? int.MaxValue : accepted.Keeps;
            calls.Add(
                (
                    [isPartial ? Keep() : row],
                    [Keep()],
                    [.. unloading.Values.Where(unload => unload.Request == accepted.Shortened)]
                )
            );
        }
    }

    private sealed class Unload(long request)
    {
        public long Request => request;

        public bool HasFinished { get; set; }
    }
}
