using AreaActors.Actors;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Server.Routes;

internal static class Pages
{
    public const string Paging = "Pass next as cursor for the following page, also after a page with few items or none.";

    public static IResult ThenPage<T, TAnswer>(this StoreResult<StorePage<T>> result, Func<T, TAnswer> answer) =>
        result.Then(page => Results.Ok(new PageAnswer<TAnswer>([.. page.Items.Select(answer)], page.LastEvent, page.Next)));
}
