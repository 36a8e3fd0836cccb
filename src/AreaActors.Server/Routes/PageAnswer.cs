using AreaActors.Actors;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Server.Routes;

/// <summary>A page of a list.</summary>
/// <param name="Items">Up to 100 items.</param>
/// <param name="LastEvent">The number of the last event that this page includes.</param>
/// <param name="Next">Pass it as <c>cursor</c> for the following page. The last page has none.</param>
internal sealed record PageAnswer<T>(IReadOnlyList<T> Items, long LastEvent, string? Next = null);

internal static class PageAnswer
{
    public const string Paging = "Pass next as cursor for the following page, also after a page with few items or none.";

    public static IResult ThenPage<T, TAnswer>(this StoreResult<StorePage<T>> result, Func<T, TAnswer> answer) =>
        result.Then(page => Results.Ok(new PageAnswer<TAnswer>([.. page.Items.Select(answer)], page.LastEvent, page.Next)));
}
