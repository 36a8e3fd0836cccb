using AreaActors.Actors;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Http;

/// <summary>The parameter by which a route changes the store, so that the journal names the caller.</summary>
internal sealed class Change(HttpContext context)
{
    public IShuttleStore Store
    {
        get
        {
            var store = context.RequestServices.GetRequiredService<IShuttleStore>();
            return Caller.Of(context).Name is { } name ? store.OnBehalfOf(name) : store;
        }
    }

    /// <summary>The idempotency key, if one was sent.</summary>
    public string? Key =>
        context.Request.Headers[RetryingClient.KeyHeader] switch
        {
            [] => null,
            [var key] => Fields.Id(key, RetryingClient.KeyHeader),
            _ => throw RefusedException.Invalid($"Send one {RetryingClient.KeyHeader} header at most."),
        };

    public static ValueTask<Change?> BindAsync(HttpContext context) => ValueTask.FromResult<Change?>(new Change(context));
}
