using System.Runtime.CompilerServices;

namespace AreaActors.Testing;

/// <summary>Waits for what must happen. The limit only ends a test that would otherwise hang.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    public static Task HoldsAsync(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        HoldsAsync(() => Task.FromResult(holds()), what);

    public static async Task HoldsAsync(Func<Task<bool>> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        using var limit = new CancellationTokenSource(Limit);
        while (!await holds())
        {
            Assert.False(limit.IsCancellationRequested, $"This never came true: {what}");
            await Task.Delay(20);
        }
    }

    /// <summary>The first result that is not null.</summary>
    public static async Task<T> GetsAsync<T>(Func<Task<T?>> attempt, string what)
        where T : class
    {
        T? result = null;
        await HoldsAsync(async () => (result = await attempt()) is not null, what);
        return result!;
    }
}
