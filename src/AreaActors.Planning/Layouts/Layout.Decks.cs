namespace AreaActors.Planning;

// Decks by their index. A layout that names none is one deck with no id.
public sealed partial class Layout
{
    internal IReadOnlyList<DeckSpan> DecksOrWhole => field ??= Decks.Count > 0 ? Decks : [new DeckSpan("", 1, Width)];

    internal int DeckCount => Math.Max(1, Decks.Count);

    internal ILookup<int, Port> InputsByDeck => field ??= Inputs.ToLookup(port => DeckAt(port.Cell.X));

    private int[] DeckByArea =>
        field ??= [
            .. DecksOrWhole.SelectMany((deck, index) => Enumerable.Repeat(index, AreaAt(deck.ToX) - AreaAt(deck.FromX) + 1)),
        ];

    internal int DeckOf(int area) => DeckByArea[area];

    internal int DeckAt(int x) => Decks.Count > 1 ? DeckByArea[AreaAt(x)] : 0;

    internal int DeckOfOutput(string output) => DeckAt(OutputsById[output].Cell.X);

    internal int? DeckNamed(string id) =>
        Decks.Index().Where(deck => deck.Item.Id == id).Select(deck => (int?)deck.Index).FirstOrDefault();

    internal (int First, int Last) AreasOfDeck(int deck) => (AreaAt(DecksOrWhole[deck].FromX), AreaAt(DecksOrWhole[deck].ToX));

    /// <summary>Whether shuttles can drive from one area to the other. The second may be off the grid.</summary>
    internal bool AreOnOneDeck(int area, int other) => other >= 0 && other < Areas.Count && DeckByArea[area] == DeckByArea[other];
}
