using System.Globalization;

namespace AreaActors.Simulation;

/// <summary>What the verifier found. The figures of a faulty trace cover only the records that could be followed.</summary>
/// <param name="Faults">The earliest faults, in order of time.</param>
/// <param name="FaultCount">How many there are in all.</param>
/// <param name="Figures">The run in numbers.</param>
internal sealed record Verdict(IReadOnlyList<TraceFault> Faults, long FaultCount, Figures Figures)
{
    public bool IsSound => FaultCount == 0;

    public void WriteFaults(TextWriter writer)
    {
        foreach (var fault in Faults)
        {
            writer.WriteLine(fault);
        }

        writer.WriteLine($"The trace has {FaultCount} {(FaultCount == 1 ? "fault" : "faults")}{(FaultCount > Faults.Count ? $"; these are the first {Faults.Count}" : "")}.");
    }
}

/// <summary>A broken rule. It has no time if it is something that never happened.</summary>
internal sealed record TraceFault(long? TimeMs, string Text)
{
    public override string ToString() => TimeMs is { } ms ? string.Create(CultureInfo.InvariantCulture, $"at {ms / 1000m:F3}: {Text}") : $"at the end: {Text}";
}

/// <summary>Counts every fault and keeps the earliest.</summary>
internal sealed class FaultLog
{
    public const int MostKept = 20;

    private readonly List<(double Seconds, string Text)> earliest = [];

    public long Count { get; private set; }

    public IReadOnlyList<TraceFault> Earliest =>
        [.. earliest.Select(fault => new TraceFault(double.IsFinite(fault.Seconds) ? Moment.MsOf(fault.Seconds) : null, fault.Text))];

    public void Add(double seconds, FormattableString text)
    {
        Count++;
        var place = earliest.FindLastIndex(fault => fault.Seconds <= seconds) + 1;
        if (place < MostKept)
        {
            earliest.Insert(place, (seconds, string.Concat(FormattableString.Invariant(text).Select(letter => char.IsControl(letter) ? '?' : letter))));
            earliest.RemoveRange(Math.Min(earliest.Count, MostKept), Math.Max(earliest.Count - MostKept, 0));
        }
    }
}
