using System.Globalization;
using Akka.Cluster.Sharding;
using AreaActors.Planning;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// Cuts the row of areas into runs of neighbours. Each run is one shard, and moves between nodes as a whole. Every node of a
/// cluster must cut it alike.
/// </summary>
internal sealed class AreaGroups : IMessageExtractor
{
    // Divides evenly among two to six nodes.
    private const int MostGroups = 60;

    // Decks that are each at most this part of the store can be dealt out whole, and the nodes' loads still be about even.
    private const int SmallDeckIsOneIn = 12;

    // A node's stretch ends at a deck's side if that is at most this part of a fair share away.
    private const int DetourIsOneIn = 8;

    private readonly int areas;
    private readonly int[] deckStarts;
    private readonly int[] starts;

    public AreaGroups(Layout layout)
    {
        areas = layout.Areas.Count;
        var decks = Enumerable.Range(0, layout.DeckCount).Select(layout.AreasOfDeck).ToList();
        var (decksInGroup, parts) = ((decks.Count + MostGroups - 1) / MostGroups, Math.Min(areas, MostGroups));
        deckStarts = [.. decks.Chunk(decksInGroup).Select(some => some[0].First)];
        AreWholeDecks = decks.TrueForAll(deck => (deck.Last - deck.First + 1) * SmallDeckIsOneIn <= areas);
        starts = AreWholeDecks
            ? deckStarts
            : [.. deckStarts.Union(Enumerable.Range(0, parts).Select(part => StartOf(part, parts))).Order()];
    }

    public int Count => starts.Length;

    /// <summary>Whether no shuttle can cross from one group to another, so that it does not matter which share a node.</summary>
    public bool AreWholeDecks { get; }

    public int GroupOf(int area) => Array.BinarySearch(starts, area) is var found && found >= 0 ? found : ~found - 1;

    public IEnumerable<int> AreasOf(int group) =>
        Enumerable.Range(starts[group], (group + 1 < Count ? starts[group + 1] : areas) - starts[group]);

    /// <summary>The place of a group's node, if each of so many has an unbroken stretch of about equal length.</summary>
    public int NodeOf(int group, int nodes)
    {
        nodes = Math.Min(nodes, Count);
        int StretchStart(int node) =>
            StartOf(node, nodes) is var even
            && deckStarts.MinBy(side => Math.Abs(side - even)) is var nearest
            && Math.Abs(nearest - even) * DetourIsOneIn * nodes <= areas
                ? nearest
                : even;
        return Enumerable.Range(1, nodes - 1).Count(node => StretchStart(node) <= starts[group]);
    }

    public string? EntityId(object message) =>
        message switch
        {
            ToArea letter => GroupOf(letter.Area).ToString(CultureInfo.InvariantCulture),
            Locate locate => locate.Group.ToString(CultureInfo.InvariantCulture),
            _ => null,
        };

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => EntityId(message);

    public string ShardId(string entityId, object? messageHint = null) => entityId;

    private int StartOf(int part, int parts) => (int)((((long)areas * part) + parts - 1) / parts);
}
