namespace AreaActors.Actors;

/// <summary>Wakes all who wait. Raising it costs nothing while nobody does, and never runs a waiter's code.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? waited;

    public Task Next
    {
        get
        {
            var fresh = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return (Interlocked.CompareExchange(ref waited, fresh, null) ?? fresh).Task;
        }
    }

    public void Raise() => Interlocked.Exchange(ref waited, null)?.SetResult();
}
