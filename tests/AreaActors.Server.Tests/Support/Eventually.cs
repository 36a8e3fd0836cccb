namespace AreaActors.Server.Tests;

/// <summary>Waits for what must come. The limit only keeps a fault from hanging the run.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);

    public static async Task<T> GetsAsync<T>(Func<Task<T?>> attempt, string what)
        where T : class
    {
        using var limit = new CancellationTokenSource(Limit);
        while (true)
        {
            if (await attempt() is { } result)
            {
                return result;
            }

            Assert.False(limit.IsCancellationRequested, $"Gave up waiting until {what}.");
            await Task.Delay(40);
        }
    }

    public static Task HoldsAsync(Func<Task<bool>> condition, string what) => GetsAsync(async () => await condition() ? what : null, what);
}
