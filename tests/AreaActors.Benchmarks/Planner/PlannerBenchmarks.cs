using System.CommandLine;

namespace AreaActors.Benchmarks;

internal static class PlannerBenchmarks
{
    public static IEnumerable<Command> Commands =>
        [
            Named("process", "Time and memory of whole simulate runs.", ProcessTimes.Run),
            Named("decisions", "Time for one planning decision in a full area.", DecisionTimes.Run),
            Named("heap", "A clearing with CellHeap and with PriorityQueue.", HeapRatio.Run),
            Named("fetches", "How planning again grows with the open fetches.", OpenFetches.Run),
            Named("rig", "A host's test that stores and fetches 20 bags in memory.", RigTimes.Run),
            StripScale.Create(),
            Named("ideas", "What each idea of the lean strategy is worth.", LeanAblation.Run),
        ];

    private static Command Named(string name, string description, Action run)
    {
        var command = new Command(name, description);
        command.SetAction(_ => run());
        return command;
    }
}
