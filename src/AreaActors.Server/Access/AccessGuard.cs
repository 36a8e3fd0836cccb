using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using AreaActors.Server.Settings;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Server.Access;

/// <summary>
/// Lets into <c>/v1</c> and <c>/metrics</c> those who have the key, or, where none is set, this machine's programs and the live
/// page.
/// </summary>
internal sealed class AccessGuard(RequestDelegate next, ServerOptions options)
{
    private readonly BearerKey? apiKey = options.ApiKey is { } key ? new(key) : null;
    private readonly BearerKey? floorKey = options.FloorKey is { } key ? new(key) : null;

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (!request.Path.StartsWithSegments("/v1") && !request.Path.StartsWithSegments("/metrics"))
        {
            return next(context);
        }

        var isFloorKeyNeeded = floorKey is not null && request.Path.StartsWithSegments(FloorRoutes.Prefix);
        var refusal = (isFloorKeyNeeded ? floorKey : apiKey) switch
        {
            null => RefuseOtherSites(request),
            { } key when key.Opens(request) => null,
            _ => Problems.Of(
                StatusCodes.Status401Unauthorized,
                $"Send the {(isFloorKeyNeeded ? "floor" : "API")} key as \"Authorization: Bearer KEY\"."
            ),
        };
        return refusal is null ? next(context) : refusal.ExecuteAsync(context);
    }

    private static IResult? RefuseOtherSites(HttpRequest request)
    {
        // A page whose own name has been pointed at 127.0.0.1 is same-origin to the browser. Only the Host header shows it.
        if (request.Host.HasValue && !ListenAddresses.IsLoopback(request.Host.Host))
        {
            return Problems.Of(
                StatusCodes.Status403Forbidden,
                $"Without an API key, call this server as localhost or 127.0.0.1. To use another name, set {ServerSettings.ApiKeyVariable}."
            );
        }

        var (origin, site) = (request.Headers.Origin, request.Headers["Sec-Fetch-Site"]);
        var isForeign =
            (
                origin.Count > 0
                && !string.Equals(origin, $"{request.Scheme}://{request.Host.Value}", StringComparison.OrdinalIgnoreCase)
            ) || (site.Count > 0 && site != "same-origin" && site != "none");
        return isForeign
            ? Problems.Of(StatusCodes.Status403Forbidden, "A web page from another origin may not call this store.")
            : null;
    }
}
