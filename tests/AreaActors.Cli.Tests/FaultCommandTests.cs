using AreaActors.Cli.Commands;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;

namespace AreaActors.Cli.Tests;

public sealed class FaultCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_sweep_counts_its_seeds_and_faults()
    {
        var (code, output, error) = await CommandFolder.Run("sweep", "--seeds", "6", "--from", "40", "--faults", "lose,crashes");

        Assert.Equal((0, ""), (code, error));
        Assert.Matches(@"lose +[1-9]", output);
        Assert.DoesNotContain("stall", output);
        Assert.Contains("6 of 6 seeds are clean", output);
    }

    [Fact]
    public async Task A_saved_seed_can_be_verified_and_simulated_again_under_other_faults()
    {
        string[] verify =
        [
            "verify",
            "--layout",
            folder.PathOf("layout.json"),
            "--workload",
            folder.PathOf("accepted.csv"),
            "--trace",
            folder.PathOf("trace.jsonl"),
        ];
        Assert.Equal(0, (await CommandFolder.Run("sweep", "--seed", "5", "--save", folder.FullName)).Code);
        Assert.Equal(0, (await CommandFolder.Run(verify)).Code);

        var (code, output, error) = await CommandFolder.Run(
            "simulate",
            "--faults",
            "all",
            "--seed",
            "8",
            "--json",
            "--layout",
            folder.PathOf("layout.json"),
            "--workload",
            folder.PathOf("workload.csv"),
            "--accepted",
            folder.PathOf("accepted.csv"),
            "--trace",
            folder.PathOf("trace.jsonl")
        );

        Assert.Equal(0, code);
        Assert.StartsWith("{\"bagsIn\":", output);
        Assert.Contains("false-write-failure", error);
        Assert.Equal(0, (await CommandFolder.Run(verify)).Code);
    }

    [Fact]
    public async Task A_run_that_fails_under_faults_prints_the_command_that_replays_it()
    {
        File.WriteAllText(folder.PathOf("day.csv"), "time,event,bag,flight,input,x,y\n0,block,,,,6,1\n5,arrive,b1,F,I1,,\n");

        var (code, _, error) = await CommandFolder.Run(
            "simulate",
            "--faults",
            "messages",
            "--layout",
            Repository.LayoutPath("tiny"),
            "--workload",
            folder.PathOf("day.csv")
        );

        Assert.Equal(1, code);
        Assert.Contains("its cell (6,1) is blocked", error);
        Assert.Matches("Replay it with: area-actors simulate --faults messages --layout .* --seed 1", error);
    }

    [Fact]
    public void A_seed_that_fails_is_printed_with_the_command_that_replays_it()
    {
        using var output = new StringWriter { NewLine = "\n" };
        var tally = new SweepTally([FaultKind.Lose], StrategyKind.Paper, output);
        var fired = FaultKinds.All.Select(_ => 2L).ToArray();

        tally.Add(6, new RunResult([], [], [], fired));
        tally.Add(7, new RunResult([], [], ["A bag was lost."], fired));
        tally.WriteTotals();

        Assert.False(tally.IsClean);
        Assert.StartsWith(
            "Seed 7 fails:\n  A bag was lost.\n  Replay it with: area-actors sweep --seed 7 --faults lose --strategy paper --save seed-7\n",
            output.ToString()
        );
        Assert.Matches(@"lose +4\n1 of 2 seeds are clean", output.ToString());
    }

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    public async Task A_folder_that_cannot_be_made_exits_2(string path)
    {
        folder.Write("file", "kept");

        var (code, _, error) = await CommandFolder.Run("sweep", "--seed", "1", "--save", folder.PathOf(path));

        Assert.Equal((2, "kept"), (code, File.ReadAllText(folder.PathOf("file"))));
        Assert.StartsWith("error: ", error);
    }

    [Theory]
    [InlineData("simulate --faults area-away", "with sweep")]
    [InlineData("simulate --faults gremlins", "Choose from all")]
    [InlineData("simulate --faults all --engine actors", "direct engine")]
    [InlineData("simulate --accepted rows.csv", "goes with --faults")]
    [InlineData("sweep --seeds 0", "1 or more")]
    [InlineData("sweep --threads 0", "1 or more")]
    [InlineData("sweep --seed 1 --seeds 2", "runs one seed")]
    [InlineData("sweep --save here", "add --seed")]
    [InlineData("sweep --strategy roadmap", "lean or paper")]
    public async Task Bad_options_exit_2_with_the_remedy(string line, string remedy)
    {
        var (code, _, error) = await CommandFolder.Run(line.Split(' '));

        Assert.Equal(2, code);
        Assert.Contains(remedy, error);
    }
}
