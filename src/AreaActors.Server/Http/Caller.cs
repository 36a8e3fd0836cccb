namespace AreaActors.Server.Http;

/// <summary>Who is calling, as told by the key.</summary>
/// <param name="MayChange">False for the key that can only read.</param>
/// <param name="Name">The key's name, or null where no key is set.</param>
internal sealed record Caller(bool MayChange, string? Name = null);
