using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Telemetry;

/// <summary>
/// The background work that a node cannot do without. All of it is watched here, and the first part to end fails the node: one
/// that exits is replaced, while one that limps on is not.
/// </summary>
internal sealed class Vitals(ILogger logger)
{
    public const string NoLongerAMember =
        "This node is no longer a member of its cluster, which has most likely downed it. Start it again to rejoin.";

    private readonly TaskCompletionSource<string> failed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Gives the first reason. It also completes when the node is stopped, since its work then ends.</summary>
    public Task<string> Failed => failed.Task;

    public void Fail(string reason) => failed.TrySetResult(reason);

    /// <summary>The task that this gives ends with the work, and never throws.</summary>
    /// <param name="name">Follows "This node's".</param>
    /// <param name="work">Runs for as long as the node does.</param>
    /// <param name="meaning">What it means if the work ends with no exception.</param>
    public async Task Watch(string name, Task work, string? meaning = null)
    {
        await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (work.Exception?.GetBaseException() is { } fault)
        {
            logger.WorkFailed(fault, name);
        }

        Fail(meaning ?? $"This node's {name} has stopped. Start the process again.");
    }
}
