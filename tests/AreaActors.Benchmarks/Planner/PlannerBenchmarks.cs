using System.CommandLine;

namespace AreaActors.Benchmarks;

internal static class PlannerBenchmarks
{
    public static IEnumerable<Command> Commands =>
        [
            Process(),
            Named("decisions", "Time for one planning decision in a full area.", DecisionTimes.Run),
            Named("heap", "A clearing with CellHeap and with PriorityQueue.", HeapRatio.Run),
            Named("fetches", "How planning again grows with the open fetches.", OpenFetches.Run),
            Named("rig", "A host's test that stores and fetches 20 bags in memory.", RigTimes.Run),
            Named("named", "The cost of a fetch with a named output, among 170 and among 1,700.", NamedFetches.Run),
            BorderCost.Create(),
            StripScale.Create(),
            Ideas(),
            Tune(),
        ];

    private static Command Process()
    {
        var against = new Option<string>("--against") { Description = "The area-actors.dll of another build, to run side by side." };
        var command = new Command("process", "Time and memory of whole simulate runs.") { against };
        command.SetAction(parsed => ProcessTimes.Run(parsed.GetValue(against)));
        return command;
    }

    private static Command Ideas()
    {
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 5 };
        var only = new Option<string>("--only") { Description = "Words of the rows to run, with commas.", DefaultValueFactory = _ => "" };
        var command = new Command("ideas", "What each idea of the lean strategy is worth.") { seeds, only };
        command.SetAction(parsed => LeanAblation.Run(parsed.GetValue(seeds), parsed.GetRequiredValue(only)));
        return command;
    }

    private static Command Tune()
    {
        var withoutConvoys = new Option<bool>("--no-convoys");
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 60 };
        var firstSeed = new Option<int>("--first-seed") { DefaultValueFactory = _ => 10_000 };
        var command = new Command("tune", "Search the lean strategy's weights.") { withoutConvoys, rounds, firstSeed };
        command.SetAction(parsed => LeanTuning.Run(!parsed.GetValue(withoutConvoys), parsed.GetValue(rounds), parsed.GetValue(firstSeed)));
        return command;
    }

    private static Command Named(string name, string description, Action run)
    {
        var command = new Command(name, description);
        command.SetAction(_ => run());
        return command;
    }
}
