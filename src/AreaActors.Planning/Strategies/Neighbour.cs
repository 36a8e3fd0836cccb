namespace AreaActors.Planning.Strategies;

/// <summary>What is known of the next area, for choosing where one bag goes.</summary>
/// <param name="Quote">Its latest prices, which only its strategy's kind can read. Empty if it wants no bag.</param>
/// <param name="MoreOfFlight">
/// How many more bags of that bag's flight it stores than this area does. It may be below zero.
/// </param>
internal readonly record struct Neighbour(IReadOnlyList<int> Quote, int MoreOfFlight);
