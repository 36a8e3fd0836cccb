using System.Runtime.CompilerServices;

namespace AreaActors.Actors.Tests;

/// <summary>Waits for what must happen. The limit only ends a test that would otherwise hang.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    public static Task True(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") => True(() => Task.FromResult(holds()), what);

    public static async Task True(Func<Task<bool>> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        using var limit = new CancellationTokenSource(Limit);
        while (!await holds())
        {
            Assert.False(limit.IsCancellationRequested, $"This never came true: {what}");
            await Task.Delay(20);
        }
    }

    /// <summary>Repeats a call while the store is unavailable, as a caller should.</summary>
    public static async Task<StoreResult<T>> Answered<T>(Func<Task<StoreResult<T>>> call)
    {
        StoreResult<T>? result = null;
        await True(async () => (result = await call()).Refusal?.Kind != RefusalKind.Unavailable);
        return result!;
    }

    public static async Task<T> Value<T>(Func<Task<StoreResult<T>>> call)
    {
        var result = await Answered(call);
        Assert.True(result.Succeeded, result.Refusal?.Reason);
        return result.Value;
    }
}
