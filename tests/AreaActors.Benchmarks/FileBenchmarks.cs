using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;
using BenchmarkDotNet.Attributes;

namespace AreaActors.Benchmarks;

/// <summary>
/// Ten times the areas bring ten times the rows and records, and should cost about ten times the time and memory.
/// </summary>
[MemoryDiagnoser]
public class FileBenchmarks
{
    private const int AreaWidth = 31;
    private const int Height = 14;
    private const int Flights = 4;

    private readonly List<WorkloadRow> workload = [];
    private readonly List<TraceRecord> trace = [];
    private Layout layout = Layout.Paper;
    private string layoutText = "";
    private string workloadText = "";
    private byte[] traceBytes = [];

    /// <summary>Each area has 108 workload rows and 832 trace records.</summary>
    [Params(100, 1000)]
    public int Areas { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var lefts = Enumerable.Range(0, Areas).Select(area => (area * AreaWidth) + 1).ToList();
        layoutText = new Layout
        {
            Width = Areas * AreaWidth,
            Height = Height,
            Areas = lefts.ConvertAll(x => new AreaSpan($"A{x}", x, x + AreaWidth - 1)),
            Inputs = lefts.ConvertAll(x => new Port($"I{x}", new Cell(x, 1))),
            Outputs = lefts.ConvertAll(x => new Port($"O{x}", new Cell(x + 15, 1))),
            LaneRows = new HashSet<int> { 1 },
        }.ToJson();
        layout = Layout.Parse(layoutText, "store.json");
        for (var flight = 0; flight < Flights; flight++)
        {
            StoreAndDeliver(flight, lefts);
        }

        using var text = new StringWriter();
        using var bytes = new MemoryStream();
        WorkloadFile.Write(text, workload);
        TraceFile.Write(bytes, trace);
        (workloadText, traceBytes) = (text.ToString(), bytes.ToArray());
        if (Verifier.Check(layout, workload, trace).Faults is [var fault, ..])
        {
            throw new InvalidOperationException($"The benchmark's own trace is faulty {fault}");
        }
    }

    [Benchmark]
    public object ReadLayout() => Layout.Parse(layoutText, "store.json");

    [Benchmark]
    public object ReadWorkload() => WorkloadFile.Parse(workloadText, "day.csv", layout);

    [Benchmark]
    public object ReadTrace() => TraceFile.Parse(traceBytes, "day.jsonl");

    [Benchmark]
    public void WriteTrace() => TraceFile.Write(Stream.Null, trace);

    [Benchmark]
    public object Verify() => Verifier.Check(layout, workload, trace);

    // In every area at once, 26 bags each take a column of their own, and then leave one by one.
    private void StoreAndDeliver(int flight, List<int> lefts)
    {
        const int Bags = 26;
        const long TurnMs = 60_000;
        var (startMs, askedMs) = (flight * 2 * Bags * TurnMs, ((flight * 2) + 1) * Bags * TurnMs);
        for (var turn = 0; turn < Bags; turn++)
        {
            foreach (var (area, left) in lefts.Index())
            {
                var (bag, x, inMs, outMs) = (
                    $"{flight}-{turn}-{left}",
                    left + 1 + turn + (turn >= 14 ? 1 : 0),
                    startMs + (turn * TurnMs),
                    askedMs + (turn * TurnMs)
                );
                workload.Add(
                    new WorkloadRow(inMs, RowKind.Arrive)
                    {
                        Bag = bag,
                        Flight = $"F{flight}-{left}",
                        Input = $"I{left}",
                        DueMs = askedMs,
                    }
                );
                trace.Add(TraceRecord.Enter(inMs, bag, $"I{left}"));
                trace.Add(TraceRecord.Move(inMs + 3_000, bag, new Cell(left, 1), new Cell(x, 1), inMs + 20_000));
                trace.Add(TraceRecord.Move(inMs + 20_000, bag, new Cell(x, 1), new Cell(x, 2), inMs + 25_000));
                trace.Add(TraceRecord.Move(inMs + 25_000, bag, new Cell(x, 2), new Cell(x, 3), inMs + 30_000));
                trace.Add(TraceRecord.Move(outMs, bag, new Cell(x, 3), new Cell(x, 2), outMs + 5_000));
                trace.Add(TraceRecord.Move(outMs + 5_000, bag, new Cell(x, 2), new Cell(x, 1), outMs + 10_000));
                trace.Add(TraceRecord.Move(outMs + 10_000, bag, new Cell(x, 1), new Cell(left + 15, 1), outMs + 25_000));
                trace.Add(TraceRecord.Leave(outMs + 28_000, bag, $"O{left}", (flight * Areas) + area + 1));
            }
        }

        workload.AddRange(lefts.Select(left => new WorkloadRow(askedMs, RowKind.Request) { Flight = $"F{flight}-{left}" }));
    }
}
