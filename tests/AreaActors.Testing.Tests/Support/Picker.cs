using AreaActors.Actors;

namespace AreaActors.Testing.Tests;

/// <summary>A sample host, which takes totes in and picks some. Its planted bug is to repeat a request without the key.</summary>
internal sealed class Picker(IShuttleStore store, TimeProvider clock, bool forgetsKey = false)
{
    public Task ReceiveAsync(string tote, string article) =>
        InsistAsync(_ => store.StoreAsync(tote, article, "I1", key: $"receive {tote}"));

    /// <summary>Ends when the totes have left.</summary>
    public async Task PickAsync(string order, string article, int totes)
    {
        var request = await InsistAsync(isRepeat => store.RequestAsync(article, totes, isRepeat && forgetsKey ? null : order));
        await store
            .ReadEventsAsync()
            .FirstAsync(happened => happened.Kind == StoreEventKind.RequestDone && happened.Request == request.Id);
    }

    private async Task<T> InsistAsync<T>(Func<bool, Task<StoreResult<T>>> call)
    {
        var answer = await call(false);
        while (answer.Refusal?.Kind == RefusalKind.Unavailable)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), clock);
            answer = await call(true);
        }

        return answer.Value ?? throw new InvalidOperationException(answer.Refusal!.Reason);
    }
}
