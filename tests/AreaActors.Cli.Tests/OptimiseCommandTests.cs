using System.Text.Json.Nodes;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Studies.Days;

namespace AreaActors.Cli.Tests;

public sealed class OptimiseCommandTests : IDisposable
{
    private static readonly Layout Usual = LayoutMaker.Make(new LayoutWish(LayoutKind.SameSide, 120, 5, 2, 3));

    private readonly CommandFolder folder = new();

    private string Out => folder.PathOf("best.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_winner_keeps_the_site_and_takes_fewer_steps_on_a_day_that_was_not_searched()
    {
        var (code, output, _) = await Optimise(Usual, "--port-gap", "3", "--check", Day(Usual, seed: 2), "--json", "--report", folder.PathOf("r.html"));

        var best = Layout.Read(Out);
        Port[] ports = [.. best.Inputs, .. best.Outputs];
        Assert.Equal((0, Usual.Width, Usual.Height), (code, best.Width, best.Height));
        Assert.Equal(Usual.Inputs.Select(input => input.Id), best.Inputs.Select(input => input.Id).Order());
        Assert.InRange(best.Capacity, Usual.Capacity, int.MaxValue);
        Assert.InRange(ports.Length, 3, 5);
        Assert.All(ports, port => Assert.Equal((1, 1), (port.Cell.Y, ports.Count(other => other.Cell.StepsTo(port.Cell) < 3))));
        var steps = JsonNode.Parse(output)!["rows"]!.AsArray().Select(row => (double)row!["runs"]![0]!["figures"]!["stepsPerBag"]!).ToList();
        Assert.InRange(steps[3], 1, 0.9 * steps[2]);
        Assert.Contains("Capacity, in bags", File.ReadAllText(folder.PathOf("r.html")));
    }

    [Fact]
    public async Task A_seed_gives_the_same_search_on_any_number_of_cores()
    {
        async Task<(string, string)> Search(string seed, string jobs) =>
            ((await Optimise(Usual, "--seed", seed, "--jobs", jobs, "--report", folder.PathOf("r.html"))).Output, File.ReadAllText(folder.PathOf("r.html")));

        var first = await Search("5", "1");

        Assert.Equal(first, await Search("5", "3"));
        Assert.NotEqual(first, await Search("6", "3"));
    }

    [Fact]
    public async Task Pins_closed_walls_decks_obstacles_and_the_floor_are_kept()
    {
        var decks = LayoutMaker.Stack(Usual, 2);
        var like = Layout.Parse(
            decks.ToJson()
                .Replace("\"acceleration\": 1", "\"acceleration\": 1, \"convoys\": false, \"latencySeconds\": 0.1, \"recovery\": 0.5")
                .Replace("\"obstacles\": []", "\"obstacles\": [{\"x\": 3, \"y\": 4}]"),
            "like"
        );
        var closed = $"bottom:{Usual.Width + 1}-{Usual.Width + 10}";

        var (code, output, _) = await Optimise(like, "--pin", "I1", "--pin", "O3", "--no-ports", closed, "--aim", "energy");

        var best = Layout.Read(Out);
        Assert.Equal((0, false, 0.1, 0.5), (code, best.Convoys, best.LatencySeconds, best.Recovery));
        Assert.Equal(like.Decks, best.Decks);
        Assert.Equal(like.Obstacles, best.Obstacles);
        Assert.Contains(like.Inputs[0], best.Inputs);
        Assert.Contains(like.Outputs[2], best.Outputs);
        Assert.Equal(["I3", "I4"], best.InputsByDeck[1].Select(input => input.Id).Order());
        Assert.DoesNotContain(best.Inputs.Concat(best.Outputs), port => port.Cell.X - Usual.Width is >= 1 and <= 10);
        Assert.Contains("J a bag", output);
    }

    [Fact]
    public async Task With_inputs_that_vary_the_bags_come_to_those_that_there_are()
    {
        Assert.Contains("--vary-inputs", (await Optimise(Usual, "--ports", "2")).Error);

        var (code, _, _) = await Optimise(Usual, "--ports", "2", "--vary-inputs", "--wall", "top");

        var best = Layout.Read(Out);
        Assert.Equal((0, Usual.Height), (code, Assert.Single(best.Inputs).Cell.Y));
    }

    [Fact]
    public async Task An_output_that_a_day_names_stays()
    {
        var day = folder.Write("named.csv", "time,event,bag,flight,input,output", "0,arrive,1,F,I1,", "60,fetch,1,,,O3");

        var (code, _, _) = await Optimise(Usual, "--workload", day, "--ports", "3");

        Assert.Equal((0, "O3"), (code, Assert.Single(Layout.Read(Out).Outputs).Id));
    }

    [Fact]
    public async Task Limits_that_nothing_keeps_give_exit_1_and_no_layout()
    {
        var (code, output, _) = await Optimise(Usual, "--max-request-p95", "2");

        Assert.Equal((1, false), (code, File.Exists(Out)));
        Assert.Contains("No layout keeps", output);
    }

    [Fact]
    public async Task A_search_that_is_stopped_leaves_its_best_so_far()
    {
        using var stop = new CancellationTokenSource();
        var output = new StringWriter();
        var search = CommandLineApp.RunAsync([.. Arguments(Usual), "--budget", "2000"], output, TextWriter.Null, stop.Token);
        await Wait.UntilAsync("a layout is written", () => File.Exists(Out));

        await stop.CancelAsync();

        Assert.Equal(130, await search);
        Assert.InRange(Layout.Read(Out).Capacity, Usual.Capacity, int.MaxValue);
        Assert.Contains("not checked", output.ToString());
    }

    [Theory]
    [InlineData("--pin", "I9", "has no port")]
    [InlineData("--no-ports", "bottom", "No wall is left")]
    [InlineData("--no-ports", "bottom:9-3", "top:10-25")]
    [InlineData("--wall", "north", "top:10-25")]
    [InlineData("--port-gap", "0", "--port-gap is 0")]
    public async Task A_wish_that_cannot_be_met_is_refused_by_name(string option, string value, string message)
    {
        var (code, _, error) = await Optimise(Usual, option, value);

        Assert.Equal(2, code);
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task A_day_that_names_a_cell_is_refused_at_its_line()
    {
        var day = folder.Write("block.csv", "time,event,bag,flight,input,x,y", "0,arrive,1,F,I1,,", "5,block,,,,2,2");

        Assert.Contains("block.csv, line 3", (await Optimise(Usual, "--workload", day)).Error);
    }

    private Task<(int Code, string Output, string Error)> Optimise(Layout like, params string[] options) =>
        CommandFolder.Run([.. Arguments(like), "--budget", "40", "--seeds", "1", .. options]);

    private string[] Arguments(Layout like) =>
        ["layout", "optimise", "--like", folder.Write("like.json", like.ToJson()), "--workload", Day(like, seed: 1), "--out", Out];

    private string Day(Layout layout, int seed)
    {
        var path = folder.PathOf($"day-{seed}.csv");
        WorkloadFile.Write(path, DayGenerator.Generate(layout, DayOptions.Average.ScaledTo(layout.Capacity), seed));
        return path;
    }
}
