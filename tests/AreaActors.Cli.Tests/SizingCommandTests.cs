using System.Xml.Linq;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Cli.Tests;

public sealed class SizingCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Generate_writes_the_default_day_as_a_workload()
    {
        var (code, output, error) = await RunAsync("generate");

        Assert.Equal(0, code);
        Assert.Equal(
            DayGenerator.Generate(Layout.Paper, DayOptions.Average, 1),
            WorkloadFile.Parse(output, "day.csv", Layout.Paper).Select(row => row with { Line = 0 })
        );
        Assert.StartsWith("4,941 bags", error);
    }

    [Fact]
    public async Task Generate_writes_a_shift_with_its_options()
    {
        var (code, output, error) = await RunAsync(
            "generate --seed 3 shift --hours 1 --fill 0.1 --rate 90 --order-size 3 --skus 7 --urgent 0.2 --any-input"
        );

        var options = new ShiftOptions
        {
            Hours = 1,
            Fill = 0.1,
            TotesAnHour = 90,
            OrderSize = 3,
            Skus = 7,
            UrgentShare = 0.2,
            AnyInput = true,
        };
        Assert.Equal(0, code);
        Assert.Equal(
            ShiftGenerator.Generate(Layout.Paper, options, 3),
            WorkloadFile.Parse(output, "shift.csv", Layout.Paper).Select(row => row with { Line = 0 })
        );
        Assert.StartsWith("195 totes in stock", error);
    }

    [Theory]
    [InlineData("generate shift --fill 80", 2, "such as 0.8")]
    [InlineData("generate shift --hours NaN", 2, "more than 0")]
    [InlineData("generate shift --rate 1e9", 2, "the limit is")]
    [InlineData("generate --bags 10 shift", 2, "--bags is for airport days")]
    [InlineData("generate shift --fill 0.01 --rate 1000 --hours 1", 0, "orders were cut short")]
    public async Task A_shift_that_cannot_be_made_as_asked_says_so(string line, int expectedCode, string expected)
    {
        var (code, _, error) = await RunAsync(line);

        Assert.Equal(expectedCode, code);
        Assert.Contains(expected, error);
    }

    [Fact]
    public async Task A_made_layout_passes_its_check_and_takes_a_fitted_day()
    {
        await RunAsync("layout make --capacity 195 --aspect 1:3 --inputs 2 --outputs 3 --out @store.json");
        var check = await RunAsync("layout check @store.json");
        var generate = await RunAsync(
            "generate --layout @store.json --preset peak --fit --days 2 --rebooked 0.1 --fetched 0.1 --out @day.csv"
        );

        var layout = Layout.Read(folder.PathOf("store.json"));
        Assert.Contains("2 in, 3 out", check.Output);
        Assert.Equal((0, ""), (generate.Code, generate.Output));
        Assert.DoesNotContain("warning", generate.Error);
        Assert.Equal(
            2 * (10_040 * layout.Capacity / 1950),
            WorkloadFile.Read(folder.PathOf("day.csv"), layout).Count(row => row.Kind == RowKind.Arrive)
        );
    }

    [Fact]
    public async Task Generate_warns_of_a_day_that_overfills_the_store() =>
        Assert.Contains("warning: the store holds 1,950", (await RunAsync("generate --bags 20000")).Error);

    [Fact]
    public async Task Generate_follows_a_timetable_and_never_writes_over_it()
    {
        await File.WriteAllTextAsync(folder.PathOf("flights.csv"), "flight,scheduled,delay\nXA1,10:00,30\n");

        var refused = await RunAsync("generate --timetable @flights.csv --out @flights.csv");
        var (_, output, _) = await RunAsync("generate --timetable @flights.csv --bags 12");

        Assert.Equal(2, refused.Code);
        Assert.EndsWith("30600,request,,XA1,,12,,,,\n", output);
    }

    [Theory]
    [InlineData("opposite-1x6", "--kind opposite --aspect 1:6")]
    [InlineData("roadmap-1x6", "--kind roadmap --aspect 6")]
    [InlineData("roadmap-1x10", "--kind roadmap --buffer-road")]
    public async Task Make_gives_the_shipped_layouts(string name, string options) =>
        Assert.Equal(Layout.Read(Repository.LayoutPath(name)).ToJson(), (await RunAsync($"layout make {options}")).Output);

    [Fact]
    public async Task Draw_shows_a_layout_as_text_or_as_a_picture()
    {
        File.Copy(Repository.LayoutPath("tiny"), folder.PathOf("tiny.json"));

        var (_, output, _) = await RunAsync("layout draw @tiny.json");
        await RunAsync("layout draw @tiny.json --svg @tiny.svg");

        Assert.StartsWith("columns 1 to 11\n  |A1   |A2\n4 ooooo.ooooo\n3 ooooo.ooooo\n2 ooooo.ooooo\n1 ..O..I..O..\n", output);
        Assert.Equal(
            3,
            XDocument.Load(folder.PathOf("tiny.svg")).Descendants().Count(element => element.Name.LocalName == "circle")
        );
    }

    [Theory]
    [InlineData(23, 0, "<h1>run.jsonl</h1>")]
    [InlineData(21, 1, "<h1>Faulty trace: run.jsonl</h1>")]
    public async Task Verify_writes_a_report_that_tells_a_faulty_trace(int leavesSeconds, int code, string heading)
    {
        File.Copy(Repository.LayoutPath("tiny"), folder.PathOf("tiny.json"));
        await File.WriteAllTextAsync(folder.PathOf("day.csv"), "time,event,bag,flight,input\n0,arrive,a,F,I1\n20,request,,F,\n");
        await File.WriteAllTextAsync(
            folder.PathOf("run.jsonl"),
            $$"""
            {"t":0,"type":"enter","bag":"a","input":"I1"}
            {"t":3,"type":"move","bag":"a","from":[6,1],"to":[3,1],"end":7}
            {"t":{{leavesSeconds}},"type":"leave","bag":"a","output":"O1","request":"R1"}
            """
        );

        var result = await RunAsync("verify --layout @tiny.json --workload @day.csv --trace @run.jsonl --report @run.html");

        Assert.Equal(code, result.Code);
        Assert.Contains(heading, await File.ReadAllTextAsync(folder.PathOf("run.html")));
    }

    [Theory]
    [InlineData("generate --bags 0", "number of bags")]
    [InlineData("generate --bags 2000000000", "limit")]
    [InlineData("generate --days 400", "number of days")]
    [InlineData("generate --peak 5000", "The peak is 5000")]
    [InlineData("generate --delayed 10", "0.05 for 5%")]
    [InlineData("generate --fetched NaN", "0.05 for 5%")]
    [InlineData("generate --rebooked 0.6 --fetched 0.6", "not both")]
    [InlineData("generate --fit --bags 10", "Leave one")]
    [InlineData("generate --timetable @none.csv --days 2", "Leave one")]
    [InlineData("generate --timetable @none.csv", "no such file")]
    [InlineData("layout make --aspect wide", "rows to columns")]
    [InlineData("layout make --capacity -1", "capacity")]
    [InlineData("layout make --buffer-road", "Only a roadmap")]
    public async Task A_wrong_option_is_named_and_nothing_is_written(string arguments, string expected)
    {
        var (code, _, error) = await RunAsync($"{arguments} --out @result");

        Assert.Equal(2, code);
        Assert.Contains(expected, error);
        Assert.Empty(Directory.GetFiles(folder.FullName));
    }

    /// <summary>A word that starts with @ names a file in the test's folder.</summary>
    private Task<(int Code, string Output, string Error)> RunAsync(string arguments) =>
        CommandFolder.Run([.. arguments.Split(' ').Select(word => word[0] == '@' ? folder.PathOf(word[1..]) : word)]);
}
