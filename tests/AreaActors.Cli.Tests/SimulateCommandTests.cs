using System.Text.Json.Nodes;
using AreaActors.Planning;

namespace AreaActors.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private static readonly string Tiny = Repository.LayoutPath("tiny");
    private static readonly string[] Day =
    [
        "time,event,bag,flight,input,x,y",
        "0,arrive,001,F,I1,,",
        "1,arrive,002,F,I1,,",
        "2,arrive,003,G,I1,,",
        "90,request,,F,,,",
    ];

    private readonly CommandFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_day_prints_its_figures_and_nothing_else()
    {
        var (code, output, error) = await Simulate(Day);

        Assert.Equal((0, ""), (code, error));
        Assert.Matches("Bags +3 in, 2 out, at most 3 stored", output);
        Assert.All(
            [
                "Steps a bag",
                "lower bound",
                "square metres",
                "making way",
                "starts and stops",
                "Across borders",
                "kWh",
                "Bags by output",
            ],
            words => Assert.Contains(words, output)
        );
    }

    [Theory]
    [InlineData("lean")]
    [InlineData("paper")]
    public async Task Json_has_the_keys_that_scripts_depend_on_and_the_trace_verifies_to_the_same(string strategy)
    {
        var trace = folder.PathOf("trace.jsonl");

        var (code, output, _) = await Simulate(Day, "--json", "--trace", trace, "--strategy", strategy);

        var result = JsonNode.Parse(output)!.AsObject();
        var verified = await CommandFolder.Run(
            "verify",
            "--layout",
            Tiny,
            "--workload",
            folder.PathOf("day.csv"),
            "--trace",
            trace,
            "--json"
        );
        Assert.Equal((0, 0, 2), (code, verified.Code, (int)result["bagsOut"]!));
        Assert.Equal(
            "bagsIn bagsOut steps moves stepsPerBag peakStored maxInputQueue longestLaneStandSeconds inputWaitSeconds firstBagSeconds requestSeconds floorStepsPerBag",
            string.Join(' ', result.Take(12).Select(member => member.Key))
        );
        Assert.All(JsonNode.Parse(verified.Output)!.AsObject(), member =>
            Assert.True(JsonNode.DeepEquals(member.Value, result[member.Key]), member.Key)
        );
    }

    [Fact]
    public async Task The_report_is_one_page_named_after_the_run()
    {
        var (code, _, _) = await Simulate(Day, "--report", folder.PathOf("run.html"), "--strategy", "paper");

        var page = File.ReadAllText(folder.PathOf("run.html"));
        Assert.Equal(0, code);
        Assert.Contains("<h1>tiny, day.csv, paper</h1>", page);
        Assert.Contains("<h2>Traffic</h2>", page);
        Assert.DoesNotMatch("<script|src=|href=", page);
    }

    [Fact]
    public async Task A_bad_workload_exits_2_with_its_file_and_line_and_writes_nothing()
    {
        var (code, output, error) = await Simulate([.. Day, "95,arrive,004,F,I9,,"], "--trace", folder.PathOf("trace.jsonl"));

        Assert.Equal((2, ""), (code, output));
        Assert.StartsWith($"error: {folder.PathOf("day.csv")}, line 6", error);
        Assert.False(File.Exists(folder.PathOf("trace.jsonl")));
    }

    [Fact]
    public async Task A_bad_layout_exits_2_with_its_file_and_line()
    {
        var layout = folder.Write("store.json", "{", "  \"width\": 12,", "  \"height\": oops", "}");

        var (code, output, error) = await CommandFolder.Run("simulate", "--engine", "direct", "--layout", layout);

        Assert.Equal((2, ""), (code, output));
        Assert.StartsWith($"error: {layout}, line 3", error);
    }

    [Fact]
    public async Task The_roadmap_strategy_refuses_a_dense_layout()
    {
        var (code, output, error) = await Simulate(Day, "--strategy", "roadmap");

        Assert.Equal((2, ""), (code, output));
        Assert.Contains("touches no road", error);
    }

    [Theory]
    [InlineData("--strategy", "7", "lean")]
    [InlineData("--strategy", "lean,paper", "roadmap")]
    [InlineData("--engine", "7", "direct")]
    public async Task A_choice_is_taken_by_its_name_only(string option, string value, string offered)
    {
        var (code, output, error) = await CommandFolder.Run(
            "simulate",
            "--layout",
            Tiny,
            "--workload",
            folder.Write("day.csv", Day),
            option,
            value
        );

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(offered, error);
    }

    [Theory]
    [InlineData("--trace")]
    [InlineData("--report")]
    public async Task A_file_that_cannot_be_written_is_refused_before_the_run(string option)
    {
        var (code, output, error) = await CommandFolder.Run(
            "simulate",
            "--layout",
            Tiny,
            "--workload",
            folder.Write("day.csv", Day),
            "--db",
            folder.PathOf("store.db"),
            option,
            folder.PathOf("missing/file")
        );

        Assert.Equal((2, ""), (code, output));
        Assert.Contains("folder does not exist", error);
        Assert.Equal([folder.PathOf("day.csv")], Directory.GetFileSystemEntries(folder.PathOf("")));
    }

    [UnixFact]
    public async Task An_input_is_not_written_over_through_a_link()
    {
        File.CreateSymbolicLink(folder.PathOf("latest"), "day.csv");
        Directory.CreateSymbolicLink(folder.PathOf("here"), folder.FullName);
        foreach (var name in new[] { "latest", "here/day.csv", "here/latest" })
        {
            var (code, _, error) = await Simulate(Day, "--trace", folder.PathOf(name));

            Assert.Equal(2, code);
            Assert.Contains("would be lost", error);
            Assert.Equal(Day, File.ReadAllLines(folder.PathOf("day.csv")));
        }
    }

    [Fact]
    public async Task A_stuck_run_exits_1_and_says_why()
    {
        var input = Layout.Read(Tiny).Inputs[0].Cell;

        var (code, _, error) = await Simulate([.. Day, $"200,block,,,,{input.X},{input.Y}", "210,arrive,004,F,I1,,"]);

        Assert.Equal(1, code);
        Assert.Contains("The run cannot finish", error);
        Assert.Contains($"at input I1, 004 first: its cell {input} is blocked", error);
    }

    private Task<(int Code, string Output, string Error)> Simulate(string[] day, params string[] options) =>
        CommandFolder.Run([
            "simulate",
            "--engine",
            "direct",
            "--layout",
            Tiny,
            "--workload",
            folder.Write("day.csv", day),
            .. options,
        ]);
}
