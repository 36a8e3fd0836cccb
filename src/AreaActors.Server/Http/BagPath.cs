using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace AreaActors.Server.Http;

/// <summary>
/// Carries any bag id or sequence name through a path. Kestrel decodes all but <c>%2F</c> and then drops dot segments, which would confuse
/// <c>a/b</c> with <c>a%2Fb</c> and lose <c>..</c>. So these paths are routed as they were sent, and decoded once.
/// </summary>
internal static class BagPath
{
    private const string Prefix = "/v1/bags/";
    private const string SequencePrefix = "/v1/sequences/";

    public static Task KeepEscaped(HttpContext context, RequestDelegate next)
    {
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?', 2)[0];

        // A proxy may send the whole URL.
        var path = !target.StartsWith('/') && target.Split('/', 4) is [_, _, _, var rest] ? $"/{rest}" : target;

        // Before the prefix stands the mount's path, less any part that a proxy has taken off.
        var start = Math.Max(
            path.IndexOf(Prefix, StringComparison.OrdinalIgnoreCase),
            path.IndexOf(SequencePrefix, StringComparison.OrdinalIgnoreCase)
        );
        var mount = context.Request.PathBase.Value ?? "";
        if (start >= 0 && mount.EndsWith(Uri.UnescapeDataString(path[..start]), StringComparison.OrdinalIgnoreCase))
        {
            context.Request.Path = new PathString(path[start..]);
        }

        return next(context);
    }

    public static string Of(string id) =>
        Prefix + (id is "." or ".." ? id.Replace(".", "%2E", StringComparison.Ordinal) : Uri.EscapeDataString(id));

    public static string IdIn(string segment) => Uri.UnescapeDataString(segment);
}
