using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Tests;

/// <summary>
/// A small run in the first version of each format. The files never change, and every later version must open them.
/// </summary>
internal static class Sample
{
    public static Layout Layout { get; } = Layout.Read(PathOf("layout.json"));

    public static IReadOnlyList<WorkloadRow> Workload => WorkloadFile.Read(PathOf("workload.csv"), Layout);

    public static IReadOnlyList<TraceRecord> Trace => TraceFile.Read(PathOf("trace.jsonl"));

    public static string PathOf(string name) => Repository.PathOf($"tests/AreaActors.Verification.Tests/Samples/v1/{name}");

    public static IReadOnlyList<WorkloadRow> Rows(string text) => WorkloadFile.Parse(text, "day.csv", Layout);
}
