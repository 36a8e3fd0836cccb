using AreaActors.Planning;
using AreaActors.Simulation.Floor;
using AreaActors.Verification.Traces;

namespace AreaActors.Simulation.Engines;

/// <summary>What an engine runs in: a layout, a floor and a virtual clock.</summary>
internal sealed class World(Layout layout)
{
    public Layout Layout => layout;

    public List<TraceRecord> Trace => Floor.Trace!;

    public FloorEmulator Floor { get; } = new(layout) { Trace = [] };

    public long NowMs { get; set; }
}
