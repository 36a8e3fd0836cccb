using System.Text.Json.Nodes;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private static readonly string[] Day =
    [
        "time,event,bag,flight,input,x,y",
        "0,arrive,001,F,I1,,",
        "1,arrive,002,F,I2,,",
        "90,request,,F,,,",
    ];

    private readonly CommandFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_layout_runs_each_strategy_that_it_can_on_each_day_and_seed()
    {
        var (code, output, error) = await CommandFolder.Run(
            "compare",
            "--layout",
            Store("dense"),
            Store("roads", LayoutKind.Roadmap),
            "--strategy",
            "paper",
            "roadmap",
            "--day",
            "average",
            folder.Write("day.csv", Day),
            "--fit",
            "--seeds",
            "2",
            "--first-seed",
            "7",
            "--json"
        );

        var rows = JsonNode.Parse(output)!["rows"]!.AsArray();
        var steps = rows[0]!["runs"]!.AsArray().Select(run => (double)run!["figures"]!["paperStepsPerBag"]!).ToList();
        Assert.Equal(0, code);
        Assert.StartsWith("Left out: The roadmap strategy cannot run layout \"dense\"", error);
        Assert.Equal(
            ["dense paper 7,8", "dense paper 7", "roads paper 7,8", "roads paper 7", "roads roadmap 7,8", "roads roadmap 7"],
            rows.Select(row =>
                $"{row!["layout"]} {row["strategy"]} {string.Join(',', row["runs"]!.AsArray().Select(run => run!["seed"]))}"
            )
        );
        Assert.Equal(steps.Average(), (double)rows[0]!["paperStepsPerBag"]!["mean"]!, 3);
        Assert.Equal(steps.Max(), (double)rows[0]!["paperStepsPerBag"]!["max"]!);
    }

    [Fact]
    public async Task The_table_shows_means_and_spread()
    {
        var (code, output, error) = await CommandFolder.Run("compare", "--layout", Store("dense"), "--fit", "--seeds", "2");

        Assert.Equal((0, ""), (code, error));
        Assert.Matches(@"Layout +Strategy +Day +In +Out +Density +Steps a bag", output);
        Assert.Matches(@"dense +lean +average +2 +2 +[\d.]+% +[\d.]+ ± [\d.]+", output);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "'@SUM(A1)")]
    [InlineData("<script>a,\"b\"</script>", "\"<script>a,\"\"b\"\"</script>\"")]
    public async Task Names_stay_text_in_csv_and_in_the_report(string name, string field)
    {
        var (csv, report) = (folder.PathOf("table.csv"), folder.PathOf("table.html"));

        var (code, _, _) = await CommandFolder.Run(
            "compare",
            "--layout",
            Store(name),
            "--strategy",
            "paper",
            "--day",
            folder.Write("day.csv", Day),
            "--csv",
            csv,
            "--report",
            report
        );

        var (lines, page) = (File.ReadAllLines(csv), File.ReadAllText(report));
        Assert.Equal((0, 2), (code, lines.Length));
        Assert.StartsWith("layout,strategy,day,inputs,outputs,", lines[0]);
        Assert.StartsWith($"{field},paper,", lines[1]);
        Assert.Contains(System.Net.WebUtility.HtmlEncode(name.Trim()), page);
        Assert.DoesNotMatch("<script|src=|href=", page);
    }

    [Fact]
    public async Task A_stuck_run_is_shown_as_such_beside_the_others_and_exits_1()
    {
        var store = Store("dense");
        var input = Layout.Read(store).Inputs[0].Cell;
        var stuck = folder.Write("stuck.csv", [.. Day, $"200,block,,,,{input.X},{input.Y}", "210,arrive,003,F,I1,,"]);

        var (code, output, error) = await CommandFolder.Run(
            "compare",
            "--layout",
            store,
            "--strategy",
            "paper",
            "--day",
            folder.Write("day.csv", Day),
            stuck,
            "--report",
            folder.PathOf("table.html")
        );

        Assert.Equal(1, code);
        Assert.Matches(@"day\.csv .* 1\r?\n.*stuck\.csv .* 1\.0! +1 stuck of 1", output);
        Assert.Matches("seed 1: stuck.*is blocked", error);
        Assert.Matches(
            "(?s)<h1>Comparison: 1 of 2 runs not sound.*is blocked.*NOT SOUND",
            File.ReadAllText(folder.PathOf("table.html"))
        );
    }

    [Fact]
    public async Task Layouts_with_one_name_are_told_apart_by_their_files()
    {
        string[] stores = [Store("store"), Store("store")];

        var (_, output, _) = await CommandFolder.Run([
            "compare",
            "--strategy",
            "paper",
            "--day",
            folder.Write("day.csv", Day),
            "--json",
            "--layout",
            .. stores,
        ]);

        Assert.Equal(stores, JsonNode.Parse(output)!["rows"]!.AsArray().Select(row => (string)row!["layout"]!));
    }

    [Fact]
    public async Task A_files_bags_can_be_spread_over_other_inputs()
    {
        string[] arguments =
        [
            "compare",
            "--layout",
            Store("two"),
            Store("one", inputs: 1),
            "--day",
            folder.Write("day.csv", Day),
        ];

        var (refused, spread) = (await CommandFolder.Run(arguments), await CommandFolder.Run([.. arguments, "--spread-inputs"]));

        Assert.Equal((2, 0), (refused.Code, spread.Code));
        Assert.Contains("day.csv, line 3", refused.Error);
    }

    [Fact]
    public async Task The_search_writes_the_layout_that_it_chose_with_the_given_hardware()
    {
        var like = folder.Write(
            "like.json",
            File.ReadAllText(Store("mine")).Replace("\"unloadSeconds\": 3", "\"unloadSeconds\": 9", StringComparison.Ordinal)
        );

        var (code, output, _) = await CommandFolder.Run(
            "compare",
            "ports",
            "--like",
            like,
            "--aspect",
            "1:3",
            "--fit",
            "--max-request",
            "240",
            "--seeds",
            "1",
            "--json",
            "--out",
            folder.PathOf("found.json")
        );

        var (result, found) = (JsonNode.Parse(output)!, Layout.Read(folder.PathOf("found.json")));
        var chosen = result["rows"]!.AsArray().Single(row => (string?)row!["limits"] == "chosen")!;
        Assert.Equal((0, 9, found.Outputs.Count), (code, found.UnloadSeconds, (int)result["chosen"]!["outputs"]!));
        Assert.InRange(found.Outputs.Count, 2, 7);
        Assert.InRange((double)chosen["requestMaxSeconds"]!["max"]!, 1, 240);
    }

    [Fact]
    public async Task Limits_that_no_layout_meets_exit_1()
    {
        var (code, output, _) = await CommandFolder.Run(
            "compare",
            "ports",
            "--capacity",
            "100",
            "--fit",
            "--max-request",
            "2",
            "--max-ports",
            "2",
            "--out",
            folder.PathOf("found.json"),
            "--report",
            folder.PathOf("ports.html")
        );

        Assert.Equal((1, false), (code, File.Exists(folder.PathOf("found.json"))));
        Assert.StartsWith("No layout with up to 2 inputs", output);
        Assert.Contains("No layout with up to 2 inputs", File.ReadAllText(folder.PathOf("ports.html")));
    }

    [Theory]
    [InlineData("--seeds 0", "--seeds is 0")]
    [InlineData("--jobs 0", "--jobs is 0")]
    [InlineData("--day pek", "Give average, peak or a workload file")]
    [InlineData("--layout missing.json", "missing.json")]
    [InlineData("--strategy roadmap", "touches no road")]
    [InlineData("--strategy 7", "lean")]
    [InlineData("--csv missing/table.csv", "folder does not exist")]
    [InlineData("--csv same --report same", "would be lost")]
    [InlineData("--seeds 2 table1", "Put the options after it")]
    [InlineData("table1 --strategy roadmap", "touches no road")]
    [InlineData("ports --max-request NaN", "--max-request is NaN")]
    [InlineData("ports --capacity 0", "The capacity is 0")]
    [InlineData("ports --strategy roadmap --max-request 2", "touches no road")]
    public async Task Bad_input_exits_2_before_anything_runs(string options, string message)
    {
        var (code, output, error) = await CommandFolder.Run(["compare", .. options.Split(' ')]);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, error);
    }

    private string Store(string name, LayoutKind kind = LayoutKind.SameSide, int inputs = 2) =>
        folder.Write(
            $"{Path.GetRandomFileName()}.json",
            LayoutMaker.Make(new LayoutWish(kind, 100, 3, inputs, 2) { Name = name }).ToJson()
        );
}
