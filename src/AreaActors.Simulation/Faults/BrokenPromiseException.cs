namespace AreaActors.Simulation.Faults;

/// <summary>A check on a run has failed. It ends the run, which reports it.</summary>
internal sealed class BrokenPromiseException(string message) : Exception(message);
