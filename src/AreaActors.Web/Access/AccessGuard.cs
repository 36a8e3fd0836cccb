using AreaActors.Web.Floor;
using AreaActors.Web.Http;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Web.Access;

/// <summary>
/// Lets into <c>/v1</c> and <c>/metrics</c> those who have a key, or, where none is set, this machine's programs and the live
/// page. It tells the routes who the <see cref="Caller"/> is.
/// </summary>
internal sealed class AccessGuard(RequestDelegate next, ServerOptions options)
{
    private static readonly Caller Anyone = new(MayChange: true);

    private readonly BearerKey? floorKey = options.FloorKey is { } key ? new(key) : null;
    private readonly (BearerKey Key, Caller Caller)[] callers =
    [
        .. options.CallerKeys().Select(each => (new BearerKey(each.Key), new Caller(each.MayChange, each.Name))),
    ];

    public Task InvokeAsync(HttpContext context)
    {
        var path = context.Request.Path;
        var isGuarded = path.StartsWithSegments("/v1") || path.StartsWithSegments("/metrics");
        return isGuarded && Admit(context) is { } refusal ? refusal.ExecuteAsync(context) : next(context);
    }

    /// <summary>The page posts files to have them read for a replay, which changes nothing.</summary>
    private static bool OnlyReads(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        || HttpMethods.IsHead(request.Method)
        || (HttpMethods.IsPost(request.Method) && request.Path == "/v1/view/replay");

    private static IResult AskFor(string key) =>
        Problems.Of(StatusCodes.Status401Unauthorized, $"Send the {key} key as \"Authorization: Bearer KEY\".");

    /// <returns>The refusal, or null for a call that may go on.</returns>
    private IResult? Admit(HttpContext context)
    {
        var request = context.Request;
        var isFloor = request.Path.StartsWithSegments(FloorApi.Prefix);
        if (isFloor && floorKey is not null)
        {
            return floorKey.Opens(request) ? null : AskFor("floor");
        }

        if (callers.Length == 0)
        {
            context.Features.Set(Anyone);
            return RefuseOtherSites(request);
        }

        if (Array.Find(callers, each => each.Key.Opens(request)).Caller is not { } caller)
        {
            return AskFor("API");
        }

        context.Features.Set(caller);

        // Even reading the floor's orders has an effect: it counts as the controller's sign of life.
        return caller.MayChange || (!isFloor && OnlyReads(request))
            ? null
            : Problems.Of(
                StatusCodes.Status403Forbidden,
                $"This key can only read. To {(isFloor ? "use the floor routes" : "change the store")}, send the API key or a named key."
            );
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
