using AreaActors.Verification.Judging;

namespace AreaActors.Simulation;

/// <summary>A simulated run in numbers. <see cref="ToJson"/> has many more.</summary>
public sealed class SimulationResult
{
    private readonly Verdict verdict;

    internal SimulationResult(Verdict verdict, IEnumerable<string> stuck) =>
        (this.verdict, Problems) = (verdict, [.. verdict.Faults.Select(fault => $"The trace is faulty {fault}"), .. stuck]);

    /// <summary>Broken rules and work left undone, one sentence each. Empty for a sound run.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>The bags that entered.</summary>
    public int BagsIn => verdict.Figures.BagsIn;

    /// <summary>The bags that left.</summary>
    public int BagsOut => verdict.Figures.BagsOut;

    /// <summary>The steps driven, for each bag that left.</summary>
    public double StepsPerBag => verdict.Figures.StepsPerBag;

    /// <summary>The most bags that waited at once, over all inputs together.</summary>
    public int MaxInputQueue => verdict.Figures.MaxInputQueue;

    /// <summary>The time from a request to its last bag that 95% of requests stayed within.</summary>
    public double RequestSecondsP95 => verdict.Figures.RequestSeconds.P95;

    /// <summary>Every figure, as <c>simulate --json</c> prints them.</summary>
    public string ToJson() => verdict.ToJson();
}
