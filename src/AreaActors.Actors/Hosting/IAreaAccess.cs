using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Hosting;

/// <summary>The part of a store that a shuttle controller reaches. Areas are given by their index in the layout.</summary>
internal interface IAreaAccess
{
    Layout Layout { get; }

    /// <summary>The floor's clock. It may be used once the host has started.</summary>
    long NowMs { get; }

    /// <summary>One page of an answer, from whichever node runs the area. It shows only what is journalled.</summary>
    Task<StoreResult<Reply>> AskAreaAsync(int area, Query query, CancellationToken cancellation = default);

    /// <summary>
    /// Gives an area any number of reports. Null once all are journalled; otherwise it is safe to send them again.
    /// </summary>
    Task<Refusal?> ReportAsync(int area, IReadOnlyList<FloorReport> reports, CancellationToken cancellation = default);

    /// <summary>
    /// Completes when an area that runs on this node next releases orders. Take the task before asking for the open orders,
    /// and wait on it with a short time-out, since areas on other nodes do not complete it.
    /// </summary>
    Task NextReleaseAsync();
}
