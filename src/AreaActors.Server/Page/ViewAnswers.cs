using System.Text.Json;
using AreaActors.Files.Workloads;
using AreaActors.Server.Routes;
using AreaActors.Web.Floor;

namespace AreaActors.Server.Page;

// What the live page reads. Page/Browser/types.js names the same shapes.
internal sealed record Overview(
    long TimeMs,
    DateTimeOffset WallTime,
    double Speed,
    bool IsEmulated,
    int Queued,
    int Stored,
    long Delivered,
    int OpenRequests,
    long Steps,
    IReadOnlyList<OpenRequest> Requests,
    IReadOnlyList<AreaOverview> Areas,
    IEnumerable<AlarmAnswer> Alarms,
    IEnumerable<BlockedCellAnswer> Blocks,
    IEnumerable<HeldBag> Held,
    IEnumerable<string> Waiting,
    IEnumerable<string> DrainingDecks
);

internal sealed record HeldBag(string Id, string? HeldBy, string? HoldReason);

internal sealed record OpenRequest(
    string Id,
    string? Flight,
    string? Bag,
    int Owed,
    int Delivered,
    long OpensMs,
    string? Output,
    int Priority,
    string? Sequence
);

internal sealed record AreaOverview(
    string Id,
    string? Node,
    bool Away,
    bool Paused,
    int Stored,
    int Capacity,
    IEnumerable<InputQueue> Queues,
    IEnumerable<int[]> Blocked,
    IEnumerable<int[]> Cleared,
    IEnumerable<string> Waiting
);

internal sealed record InputQueue(string Input, int Length);

internal sealed record Sighting(long TimeMs, IReadOnlyList<AreaSighting> Areas);

internal sealed record AreaSighting(string Id, IReadOnlyList<ShuttleSighting> Shuttles, IReadOnlyList<OrderBody> Orders);

internal sealed record ShuttleSighting(string Id, string Flight, int[] Cell);

internal sealed record Matches(IEnumerable<BagAnswer> Bags, IEnumerable<string> Flights);

internal sealed record PickedFile(string? Name, byte[]? Base64);

/// <summary><c>Records</c> is the trace without its moves, as JSON Lines.</summary>
internal sealed record ReplayFiles(PickedFile? Layout, PickedFile? Workload, string? Records);

internal sealed record ReplaySetting(
    JsonElement Layout,
    IEnumerable<int> Capacities,
    IEnumerable<ReplayRow> Rows,
    IEnumerable<IEnumerable<ReplayOwed>> Owed
);

internal sealed record ReplayOwed(long FromMs, int Bags);

internal sealed record ReplayRow(
    long TimeMs,
    RowKind Event,
    string? Bag,
    string? Flight,
    string? Input,
    int[]? Cell,
    string? Area,
    string? Request,
    string? Output,
    int? Priority,
    string? Sequence,
    long? NotBeforeMs
);
