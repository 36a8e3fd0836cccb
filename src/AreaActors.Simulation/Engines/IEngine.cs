using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Simulation.Engines;

/// <summary>Hosts the coordinator and the areas for a <see cref="Simulator"/>, which alone moves the clock.</summary>
internal interface IEngine : IDisposable
{
    /// <summary>Stands for the coordinator where an area's index is expected.</summary>
    const int Coordinator = -1;

    /// <summary>When a timer or a delayed message is next due, or <see cref="Machine.Never"/>.</summary>
    long NextDueMs { get; }

    /// <summary>Sends a call to the coordinator. The answer comes once, inside this or a later call to the engine.</summary>
    void Submit(Command command, Action<Reply> answered);

    /// <summary>Returns when no message is left that can be handled without the clock moving.</summary>
    void Settle();

    /// <summary>Fires the timers and delivers the delayed messages that are due.</summary>
    void FireDue();

    /// <summary>Asks an area or the coordinator, once the run is over.</summary>
    Reply Ask(int machine, Query query);
}
