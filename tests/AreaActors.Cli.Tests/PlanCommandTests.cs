namespace AreaActors.Cli.Tests;

public sealed class PlanCommandTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public async Task Retrieve_prints_its_ticks_as_json()
    {
        var result = await PlanAsync("..T", "retrieve --output 1,1 --json");

        const string Json =
            """{"steps":2,"ticks":[[{"from":[3,1],"to":[2,1]}],[{"from":[2,1],"to":[1,1]}]],"optimal":true,"lowerBound":2}""";
        Assert.Equal((0, Json + "\n", ""), result);
    }

    [Fact]
    public async Task Clear_with_restore_keeps_the_reversal_apart_in_json()
    {
        var result = await PlanAsync("o\n.", "clear --cell 1,2 --restore --json");

        const string Json =
            """{"steps":1,"ticks":[[{"from":[1,2],"to":[1,1]}]],"optimal":true,"lowerBound":1,"restore":{"steps":1,"ticks":[[{"from":[1,1],"to":[1,2]}]]}}""";
        Assert.Equal((0, Json + "\n", ""), result);
    }

    [Fact]
    public async Task Retrieve_draws_each_tick_with_a_target_standing_before_it_leaves()
    {
        var (_, output, _) = await PlanAsync(".TT", "retrieve --output 1,1");

        Assert.Equal(
            """
              start       tick 1      tick 2      tick 3
            1 *TT         TT.         TT.         T..
              123         123         123         123

            < > ^ v a shuttle that has just moved that way, * a free output
            Retrieved in 3 steps and 3 ticks. Proven optimal in steps: the lower bound is 3.

            """.ReplaceLineEndings("\n"),
            output
        );
    }

    [Fact]
    public async Task Clear_draws_the_reversal_only_when_asked()
    {
        var (_, plain, _) = await PlanAsync("oo.", "clear --cell 1,1");
        var (_, restored, _) = await PlanAsync("oo.", "clear --cell 1,1 --restore");

        Assert.Contains("1 oo.         *>>\n", plain);
        Assert.DoesNotContain("Restored", plain);
        Assert.Contains("1 *oo         <<.\n", restored);
        Assert.EndsWith("Restored in 2 steps and 1 tick.\n", restored);
    }

    [Fact]
    public async Task A_plan_above_its_lower_bound_is_not_called_optimal()
    {
        const string Picture = "oooTT\nooooo\n.oooo";

        Assert.Contains("Not proven optimal", (await PlanAsync(Picture, "retrieve --output 1,1 --output 2,1")).Output);
        Assert.Contains("\"optimal\":false", (await PlanAsync(Picture, "retrieve --output 1,1 --output 2,1 --json")).Output);
    }

    [Theory]
    [InlineData(".oT", "retrieve --output 1,1 --json", 1, "too narrow")]
    [InlineData(".oT", "clear --cell 1,1 --cell 2,1", 1, "only 1 free")]
    [InlineData(".oT", "retrieve", 2, "--output")]
    [InlineData(".oT", "retrieve --output 1;1", 2, "X,Y")]
    [InlineData(".oT", "retrieve --output 99999999999,1", 2, "X,Y")]
    [InlineData(".oT", "retrieve --output 0,0", 2, "off the grid")]
    [InlineData("#.T", "clear --cell 1,1", 2, "nothing may enter")]
    [InlineData(".oo", "retrieve --output 1,1", 2, "nothing to retrieve")]
    [InlineData(".oT\no?o", "retrieve --output 1,1", 2, "line 2, column 2")]
    public async Task A_task_that_cannot_be_done_prints_the_reason_and_no_plan(
        string picture,
        string arguments,
        int exitCode,
        string reason
    )
    {
        var result = await PlanAsync(picture, arguments);

        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(reason, result.Error);
    }

    private async Task<(int ExitCode, string Output, string Error)> PlanAsync(string picture, string arguments)
    {
        await File.WriteAllTextAsync(path, picture);
        var words = arguments.Split(' ');
        return await CommandFolder.Run(["plan", words[0], path, .. words[1..]]);
    }
}
