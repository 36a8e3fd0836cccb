using System.ComponentModel.DataAnnotations;

namespace AreaActors.Web.Floor;

/// <summary>A controller's sign of life.</summary>
/// <param name="Id">A name of its own choosing, new for each run.</param>
/// <param name="Begins">It asks for the lease. Without this, it must have it.</param>
/// <param name="Ends">It gives the lease back.</param>
/// <param name="Alarms">All of its alarms that stand. Any other is cleared.</param>
/// <param name="Rides">The bags whose vehicle has changed.</param>
internal sealed record CheckInBody(
    [property: Required] string Id,
    bool Begins = false,
    bool Ends = false,
    IReadOnlyList<ControllerAlarm>? Alarms = null,
    IReadOnlyList<RideBody>? Rides = null
);

internal sealed record ControllerAlarm([property: Required] string Text, string? Bag = null, int[]? Cell = null);

internal sealed record RideBody([property: Required] string Bag, string? Vehicle = null);

internal sealed record StoredBag(string Id, int[]? Cell = null, string? Vehicle = null);

/// <summary>The next correction, if one came in time.</summary>
/// <param name="LastEvent">Pass it as <c>after</c> in the next call.</param>
/// <param name="Correction">A removal, a relocation or an adoption.</param>
internal sealed record CorrectionAnswer(long LastEvent, CorrectionBody? Correction = null);

internal enum CorrectionKind
{
    BagRemoved,
    BagRelocated,
    BagAdopted,
}

internal sealed record CorrectionBody(CorrectionKind Type, string Bag, long TimeMs, int[]? Cell = null);
