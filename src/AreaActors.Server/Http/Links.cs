using Microsoft.AspNetCore.Http;

namespace AreaActors.Server.Http;

/// <summary>Links in answers are relative to the call, since a proxy may serve the store under a path that it never sees.</summary>
internal static class Links
{
    /// <param name="call">The call that is being answered.</param>
    /// <param name="path">One of the store's, already escaped, such as <c>/v1/requests/R1</c>.</param>
    public static string LinkTo(this HttpRequest call, string path) =>
        string.Join('/', Enumerable.Repeat("..", call.Path.Value.AsSpan().Count('/') - 1)) + path;
}
