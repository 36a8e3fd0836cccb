namespace AreaActors.Actors.Tests;

internal static class Retry
{
    /// <summary>Repeats a call while the store is unavailable, as a caller should. Any other refusal fails the test.</summary>
    public static async Task<T> ValueAsync<T>(Func<Task<StoreResult<T>>> call)
    {
        var result = await Wait.ForAsync(
            async () => await call() is { Refusal: null or { Kind: not RefusalKind.Unavailable } } answer ? answer : null,
            "the store is available"
        );
        Assert.True(result.Succeeded, result.Refusal?.Reason);
        return result.Value;
    }
}
