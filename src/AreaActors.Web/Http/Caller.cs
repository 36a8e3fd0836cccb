using System.Security.Claims;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Web.Http;

/// <summary>Who is calling.</summary>
/// <param name="MayChange">False for the key that can only read.</param>
/// <param name="Name">The name of the key or of the host's user, if there is one.</param>
internal sealed record Caller(bool MayChange, string? Name = null)
{
    /// <summary>The one whom a key names. Without that, the host has let its user in, and has judged what they may do.</summary>
    public static Caller Of(HttpContext context) => context.Features.Get<Caller>() ?? new(MayChange: true, NameOf(context.User));

    private static string? NameOf(ClaimsPrincipal user) =>
        user.Identity is { IsAuthenticated: true } identity
            ? identity.Name ?? user.FindFirstValue(ClaimTypes.NameIdentifier) ?? user.FindFirstValue("sub")
            : null;
}
