namespace AreaActors.Simulation.Faults;

/// <summary>Something that a fault may strike: a message, a write or an order.</summary>
/// <param name="From">The sender, the writer, or the floor, numbered as in <see cref="FaultyNetwork"/>.</param>
/// <param name="To">The receiver of a message, and otherwise the same.</param>
/// <param name="About">The call or the bag, if there is one.</param>
/// <param name="Number">Its own number among those that are alike, or 0 to have them counted.</param>
internal readonly record struct Occasion(int From, int To, string About = "", long Number = 0);
