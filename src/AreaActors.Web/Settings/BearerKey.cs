using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Web.Settings;

/// <summary>
/// A key that callers send as <c>Authorization: Bearer KEY</c>. Digests are compared, so the time of a check reveals neither
/// its content nor its length.
/// </summary>
internal sealed class BearerKey(string key)
{
    private const string Scheme = "Bearer ";

    private readonly byte[] digest = Digest(key);

    public static bool CanBeSent(string? key) => !key.AsSpan().ContainsAnyExceptInRange('!', '~');

    public bool Opens(HttpRequest request) =>
        request.Headers.Authorization is [{ } header]
        && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Digest(header[Scheme.Length..].Trim()), digest);

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
