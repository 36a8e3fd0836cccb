using System.Net;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Server.Floor;
using AreaActors.Server.Hosting;
using AreaActors.Server.Page;
using AreaActors.Web.Http;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace AreaActors.Server;

/// <summary>Mounts a store's HTTP routes and its live page in an ASP.NET Core host.</summary>
public static class ShuttleStoreApi
{
    /// <summary>Registers what <see cref="MapShuttleStore"/> needs, apart from the store and its floor.</summary>
    /// <param name="services">The host's services.</param>
    public static IServiceCollection AddShuttleStoreApi(this IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddRouting();
        services.TryAddSingleton<ServerOptions>();
        services.TryAddSingleton<IAreaAccess>(provider => provider.GetRequiredService<IStoreNode>());
        services.TryAddSingleton<AreaQueries>();
        services.TryAddSingleton<FloorWatch>();
        services.TryAddSingleton<OutstandingOrders>();
        services.TryAddSingleton<HttpApi>();
        return services;
    }

    /// <summary>
    /// Serves the routes, the live page and the OpenAPI document under a path. They check no key: whoever the host lets in may
    /// change the store, and the journal names the host's authenticated user. Until the host calls <c>RequireAuthorization</c> or
    /// <c>AllowAnonymous</c> on the result, only signed-in users and calls from the same machine are answered.
    /// </summary>
    /// <param name="routes">The host's routes, or a group of them.</param>
    /// <param name="path">Such as <c>/store</c>. The host's own routes under it win.</param>
    /// <returns>One endpoint for all of them, on which to call <c>RequireAuthorization</c>.</returns>
    /// <exception cref="InvalidOperationException">
    /// The store, its floor or <see cref="AddShuttleStoreApi"/> is missing.
    /// </exception>
    public static IEndpointConventionBuilder MapShuttleStore(this IEndpointRouteBuilder routes, string path)
    {
        ArgumentNullException.ThrowIfNull(routes);
        ArgumentNullException.ThrowIfNull(path);
        Require<IShuttleStore>(routes, "call AddShuttleStore()");
        Require<IFloor>(routes, "register an IFloor, or call AddEmulatedFloor()");
        Require<HttpApi>(routes, "call AddShuttleStoreApi()");
        var api = routes.ServiceProvider.GetRequiredService<HttpApi>();
        return routes
            .Map($"{path.TrimEnd('/')}/{{**storePath}}", context => MayEnter(context) ? EnterAsync(api, context) : Refuse(context))
            .WithDisplayName("Shuttle store");
    }

    private static void Require<T>(IEndpointRouteBuilder routes, string remedy)
    {
        if (routes.ServiceProvider.GetService<IServiceProviderIsService>()?.IsService(typeof(T)) == false)
        {
            throw new InvalidOperationException($"Before MapShuttleStore, {remedy} on the host's services.");
        }
    }

    /// <summary>A host that has forgotten to guard the mount must not open its store to the network.</summary>
    private static bool MayEnter(HttpContext context) =>
        context.GetEndpoint()!.Metadata.Any(rule => rule is IAuthorizeData or IAllowAnonymous)
        || context.User.Identity is { IsAuthenticated: true }
        || context.Connection.RemoteIpAddress is not { } caller
        || IPAddress.IsLoopback(caller.IsIPv4MappedToIPv6 ? caller.MapToIPv4() : caller);

    private static Task Refuse(HttpContext context) =>
        Problems
            .Of(
                StatusCodes.Status403Forbidden,
                "The host has not said who may use this store. Call RequireAuthorization or AllowAnonymous on MapShuttleStore."
            )
            .ExecuteAsync(context);

    private static async Task EnterAsync(HttpApi api, HttpContext context)
    {
        var request = context.Request;
        var (hostBase, hostPath) = (request.PathBase, request.Path);

        // The pattern also holds the prefixes of the groups around the mount.
        var depth = ((RouteEndpoint)context.GetEndpoint()!).RoutePattern.PathSegments.Count;
        var mount = string.Join('/', (hostPath.Value ?? "").Split('/').Take(depth));
        request.PathBase = hostBase.Add(new PathString(mount));
        request.Path = new PathString(hostPath.Value?[mount.Length..]);
        try
        {
            if (request.Path.HasValue)
            {
                await api.AnswerAsync(context);
            }
            else
            {
                // The page's URLs are relative, so its own must end in a slash. This link is relative too, for proxies.
                context.Response.Redirect($"./{request.PathBase.ToUriComponent().Split('/')[^1]}/{request.QueryString}");
            }
        }
        finally
        {
            (request.PathBase, request.Path) = (hostBase, hostPath);
        }
    }
}
