using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// Which request must be finished before which. A request comes after the one before it in its sequence. The first of a sequence
/// comes after the sequence that is ahead of it in the line for its output, so that two are not interleaved. A request that has
/// not opened gives its sequence no place in a line, and nor does any request after it.
/// </summary>
internal sealed class Sequences
{
    private readonly Dictionary<string, List<LedgerRequest>> open = [];

    /// <summary>For each output, the sequences that have open requests for it, in their turn.</summary>
    public SortedDictionary<string, List<string>> Lines { get; } = new(StringComparer.Ordinal);

    /// <summary>The requests whose turn may have changed since this was last cleared. It is not stored.</summary>
    public SortedSet<long> Changed { get; } = [];

    /// <summary>The request that must be finished before this one gets a bag, if any.</summary>
    public LedgerRequest? Ahead(LedgerRequest request)
    {
        if (request.Sequence.Length == 0 || request.IsFinished)
        {
            return null;
        }

        var (members, line) = (open[request.Sequence], Lines.GetValueOrDefault(request.Output));
        return members.FindIndex(member => member.Id == request.Id) is > 0 and var place ? members[place - 1]
            : line?.IndexOf(request.Sequence) is > 0 and var turn
                ? Opened(line[turn - 1]).LastOrDefault(member => member.Output == request.Output)
            : null;
    }

    /// <summary>
    /// What the request's shares must wait for: 0 for nothing, a request's number, or <see cref="Share.NotOpen"/>.
    /// </summary>
    public long After(LedgerRequest request) => request.IsAhead ? Share.NotOpen : Ahead(request)?.Id ?? 0;

    /// <summary>Whether the request has not opened, or comes after one in its sequence that has not.</summary>
    public bool WaitsForOpening(LedgerRequest request) =>
        request.IsAhead
        || (open.GetValueOrDefault(request.Sequence)?.Exists(member => member.IsAhead && member.Id < request.Id) ?? false);

    /// <summary>The sequence's oldest open request.</summary>
    public LedgerRequest FirstOf(string sequence) => open[sequence][0];

    /// <summary>
    /// Adds a request to its sequence. Call it in the order of the requests' numbers, and before <see cref="JoinLine"/>.
    /// </summary>
    public void Add(LedgerRequest request)
    {
        if (request.Sequence.Length > 0)
        {
            open.TryAdd(request.Sequence, []);
            open[request.Sequence].Add(request);
            Changed.Add(request.Id);
        }
    }

    /// <summary>
    /// Puts the request's sequence in the line for its output, but never ahead of the one that is being served.
    /// </summary>
    public void JoinLine(LedgerRequest request)
    {
        if (request.Sequence.Length == 0 || request.Output.Length == 0 || request.IsFinished || WaitsForOpening(request))
        {
            return;
        }

        Lines.TryAdd(request.Output, []);
        var line = Lines[request.Output];
        if (!line.Contains(request.Sequence))
        {
            var behind = line.FindLastIndex(other => other == line[0] || FirstOf(other).Priority >= request.Priority);
            line.Insert(behind + 1, request.Sequence);
        }

        MarkLine(request.Output);
    }

    /// <summary>Call it once a request is finished or has another output.</summary>
    public void Left(LedgerRequest request, string output)
    {
        if (!open.TryGetValue(request.Sequence, out var members))
        {
            return;
        }

        var place = members.FindIndex(member => member.Id == request.Id);
        Changed.UnionWith(members.Skip(place).Take(2).Select(member => member.Id));
        if (request.IsFinished)
        {
            members.RemoveAt(place);
        }

        LeaveLineIfDone(request.Sequence, output);
        _ = members.Count == 0 && open.Remove(request.Sequence);
    }

    /// <summary>
    /// Call it once a request has opened, been put off, or ended unopened. Its sequence may join or leave lines.
    /// </summary>
    public void OpeningChanged(LedgerRequest request)
    {
        Changed.Add(request.Id);
        foreach (var member in (open.GetValueOrDefault(request.Sequence) ?? []).DistinctBy(member => member.Output))
        {
            LeaveLineIfDone(request.Sequence, member.Output);
            JoinLine(member);
        }
    }

    /// <summary>
    /// Takes a waiting sequence out of its line, so that it joins again by the new priority of its first request.
    /// </summary>
    public void GiveUpPlace(LedgerRequest request)
    {
        if (Lines.GetValueOrDefault(request.Output)?.IndexOf(request.Sequence) > 0 && FirstOf(request.Sequence).Id == request.Id)
        {
            Lines[request.Output].Remove(request.Sequence);
        }
    }

    public string OldestFor(string output) => Lines[output].MinBy(sequence => (FirstOf(sequence).OpensMs, FirstOf(sequence).Id))!;

    /// <summary>Puts the output's oldest sequence straight behind the one that is being served.</summary>
    public void MoveUpOldest(string output)
    {
        var oldest = OldestFor(output);
        Lines[output].Remove(oldest);
        Lines[output].Insert(1, oldest);
        MarkLine(output);
    }

    public void PassOver(string output)
    {
        Lines[output] = [.. Lines[output].Skip(1), Lines[output][0]];
        MarkLine(output);
    }

    public IEnumerable<StationLine> Save() =>
        Lines.Select(line => new StationLine { Output = line.Key, Sequences = { line.Value } });

    public void Restore(IEnumerable<StationLine> saved) =>
        saved.ToList().ForEach(line => Lines[line.Output] = [.. line.Sequences]);

    private IEnumerable<LedgerRequest> Opened(string sequence) => open[sequence].TakeWhile(member => !member.IsAhead);

    private void LeaveLineIfDone(string sequence, string output)
    {
        if (Lines.TryGetValue(output, out var line) && !Opened(sequence).Any(member => member.Output == output))
        {
            line.Remove(sequence);
            _ = line.Count == 0 && Lines.Remove(output);
        }

        MarkLine(output);
    }

    private void MarkLine(string output) =>
        Changed.UnionWith((Lines.GetValueOrDefault(output) ?? []).Select(sequence => FirstOf(sequence).Id));
}
