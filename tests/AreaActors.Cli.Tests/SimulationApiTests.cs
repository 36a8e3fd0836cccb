using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Cli.Tests;

public sealed class SimulationApiTests
{
    private const string Day = "time,event,bag,flight,input\n0,arrive,A,F,I1\n1,arrive,B,F,I1\n2,arrive,C,G,I1\n60,request,,F,\n";

    private static readonly Layout Tiny = Layout.Read(Repository.LayoutPath("tiny"));

    [Theory]
    [InlineData("none", "--engine", "direct")]
    [InlineData("all", "--faults", "all")]
    public async Task A_simulation_from_code_gives_the_figures_of_simulate(string faults, params string[] options)
    {
        using var folder = new CommandFolder();
        string[] files = ["--layout", Repository.LayoutPath("tiny"), "--workload", folder.Write("day.csv", Day)];
        var (_, printed, _) = await CommandFolder.Run([
            "simulate",
            "--json",
            "--strategy",
            "paper",
            "--seed",
            "5",
            .. files,
            .. options,
        ]);

        var result = new StoreSimulation(Tiny)
        {
            Strategy = StrategyKind.Paper,
            Faults = faults,
            Seed = 5,
        }.Run(Day);

        Assert.Equal(printed.Trim(), result.ToJson());
        Assert.Equal((3, 2, 0), (result.BagsIn, result.BagsOut, result.Problems.Count));
    }

    [Fact]
    public void Work_left_undone_is_a_problem_and_a_wrong_row_is_named()
    {
        var simulation = new StoreSimulation(Tiny);

        Assert.Contains(
            simulation.Run("time,event,bag,flight,input,x,y\n0,block,,,,6,1\n1,arrive,A,F,I1,,\n").Problems,
            problem => problem.Contains("still queued")
        );
        Assert.Contains("line 2", Assert.Throws<BadInputException>(() => simulation.Run(Day.Replace("I1", "I9"))).Message);
    }
}
