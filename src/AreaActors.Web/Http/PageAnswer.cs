namespace AreaActors.Web.Http;

/// <summary>A page of a list.</summary>
/// <param name="Items">Up to 100 items.</param>
/// <param name="LastEvent">The number of the last event that this page includes.</param>
/// <param name="Next">Pass it as <c>cursor</c> for the following page. The last page has none.</param>
internal sealed record PageAnswer<T>(IReadOnlyList<T> Items, long LastEvent, string? Next = null);
