using System.Text.Json.Nodes;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Cli.Tests;

public sealed class RequirementTests : IDisposable
{
    private const string Header = "time,event,bag,flight,input,output,x,y";

    private static readonly Layout Store = LayoutMaker.Make(new LayoutWish(LayoutKind.SameSide, 60, 4, 2, 2));
    private static readonly string[] Day = ["100,arrive,001,F,I1", "101,arrive,=2,F,I2", "102,arrive,003,G,I1", "200,request,,F"];

    private readonly CommandFolder folder = new();

    private string Report => folder.PathOf("report.html");

    private string Trace => folder.PathOf("trace.jsonl");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Requirements_that_hold_with_any_one_port_out_are_met()
    {
        var (code, output, error) =
            await Simulate(Day, "--require", "bagsOut>=2", "--require", " requestSeconds.max <= 120 ", "--outages", "--json");

        var result = JsonNode.Parse(output)!;
        Assert.Equal((0, ""), (code, error));
        Assert.Equal(
            "3 2 0 1",
            $"{result["bagsInBusiestHour"]} {result["bagsOutBusiestHour"]} {result["unfinishedRequests"]} "
                + $"{result["bagsNeverAsked"]}"
        );
        var first = result["requirements"]![0]!;
        Assert.Equal("bagsOut 2 2 true", $"{first["figure"]} {first["limit"]} {first["value"]} {first["met"]}");
        var outages = result["outages"]!.AsArray();
        Assert.Equal(
            ["I1 true", "I2 true", "O1 true", "O2 true"],
            outages.Select(outage => $"{outage!["port"]} {outage["met"]}")
        );
        Assert.All(outages, outage => Assert.Equal(
            0,
            (int)outage!["figures"]![$"{outage["kind"]}s"]!.AsArray().Single(
                port => $"{port!["id"]}" == $"{outage["port"]}"
            )!["bags"]!
        ));
        Assert.Contains(
            "verdict met\">2 of 2 requirements met, on the plain day and with any one port out",
            File.ReadAllText(Report)
        );
    }

    [Theory]
    [InlineData("a figure above its limit", "requestSeconds.max<=1")]
    [InlineData("a figure below its limit", "bagsOutBusiestHour>=3")]
    [InlineData("a figure that the run lacks", "priorityRequestSeconds.max<=9999")]
    [InlineData("no request", "requestSeconds.max<=9999")]
    [InlineData("a request never served", "requestSeconds.max<=9999")]
    [InlineData("a bag that never enters", "maxInputQueue<=9999")]
    [InlineData("a row that never takes effect", "bagsIn>=1")]
    [InlineData("too slow with a port out", "requestSeconds.max<=120")]
    [InlineData("stuck with a port out", "bagsIn>=1")]
    public async Task Each_way_for_a_run_to_fail_is_shown_as_a_miss_everywhere(string way, string requirement)
    {
        static string Block(int time, Port port) => $"{time},block,,,,,{port.Cell.X},{port.Cell.Y}";
        string[] rows = way switch
        {
            "no request" => Day[..^1],
            "a request never served" => [.. Day, .. Store.Outputs.Select(port => Block(190, port))],
            "a bag that never enters" => [.. Day, Block(300, Store.Inputs[0]), "310,arrive,004,G,I1"],
            "a row that never takes effect" => [.. Day, "199,pause", "300,arrive,001,H,I1"],
            "too slow with a port out" => [.. Day, "300,request,,G,,O1"],

            // The outputs close for good just before the blocked one would be back.
            "stuck with a port out" => [.. Day, "300,request,,G,,O1", .. Store.Outputs.Select(port => Block(3000, port))],
            _ => Day,
        };
        var isOutage = way.EndsWith("a port out", StringComparison.Ordinal);
        string[] options = ["--require", requirement, .. isOutage ? ["--outages"] : (string[])[]];

        var json = await Simulate(rows, [.. options, "--json"]);
        var text = await Simulate(rows, options);
        var page = File.ReadAllText(Report);
        var compared = await CommandFolder.Run([
            "compare", "--layout", folder.PathOf("store.json"), "--day", folder.PathOf("day.csv"), "--strategy", "lean",
            "--report", Report, .. options,
        ]);

        var result = JsonNode.Parse(json.Output)!;
        Assert.Equal((1, 1, 1), (json.Code, text.Code, compared.Code));
        Assert.False((bool)result["requirements"]![0]!["met"]!);
        Assert.Equal(
            isOutage ? "O1" : null,
            (string?)result["outages"]?.AsArray().Single(outage => !(bool)outage!["met"]!)!["port"]
        );
        Assert.Matches($"{requirement} .* MISSED", text.Output);
        Assert.Contains($"Missed {requirement}", json.Error);
        Assert.Matches("(?s)<h1>(Not met|Unfinished): .*verdict missed.*MISSED", page);
        Assert.Contains("0 of 1 row keep", compared.Output);
        Assert.Contains(">MISSED<", File.ReadAllText(Report));
    }

    [Theory]
    [InlineData(0, "nothing", "")]
    [InlineData(1, "\"leave\"", "Unfinished: ")]
    [InlineData(1, "\"move\"", "Faulty trace: ")]
    public async Task A_trace_that_is_cut_or_breaks_a_rule_meets_no_requirement(int expected, string dropped, string heading)
    {
        await Simulate(Day, "--trace", Trace);
        File.WriteAllLines(Trace, File.ReadAllLines(Trace).Where(line => !line.Contains(dropped, StringComparison.Ordinal)));

        var (code, output, _) = await CommandFolder.Run(
            "verify", "--layout", folder.PathOf("store.json"), "--workload", folder.PathOf("day.csv"), "--trace", Trace,
            "--require", "capacity>=1", "--json", "--report", Report
        );

        Assert.Equal((expected, expected == 0), (code, (bool)JsonNode.Parse(output)!["requirements"]![0]!["met"]!));
        Assert.Contains($"<h1>{heading}trace.jsonl</h1>", File.ReadAllText(Report));
    }

    [Fact]
    public async Task An_outage_covers_the_busiest_hour_and_catches_no_bag_on_its_port()
    {
        // Bag a stands on I1 when the inputs' busiest hour begins.
        string[] rows = ["98,arrive,a,F,I1", "100,arrive,b,F,I2", "3698,arrive,c,G,I2", "3698,arrive,d,G,I2", "3699,request,,F"];

        var (code, output, _) = await Simulate(rows, "--outages", "--require", "requestSeconds.max<=120", "--json");

        var outages = JsonNode.Parse(output)!["outages"]!.AsArray();
        Assert.Equal(0, code);
        Assert.Equal(
            ["97.999 3700", "99.999 3700", "3699 7299", "3699 7299"],
            outages.Select(outage => $"{outage!["from"]} {outage["to"]}")
        );
    }

    [Theory]
    [InlineData("requestSecond.max<=1", "Did you mean \"requestSeconds.max\"?")]
    [InlineData("requestSeconds<=1", "Did you mean \"requestSeconds.max\"?")]
    [InlineData("bagsOutPerHour>=1", "Did you mean \"bagsOut")]
    [InlineData("bagsOut>1", "<= or >=")]
    [InlineData("bagsOut", "in quotes for the shell")]
    [InlineData("bagsOut>=1,800", "no unit or separator")]
    [InlineData("bagsOut>=NaN", "is not a number")]
    public async Task A_mistaken_requirement_is_refused_with_its_remedy(string requirement, string remedy)
    {
        var (code, output, error) = await Simulate(Day, "--require", requirement);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(remedy, error);
    }

    [Fact]
    public async Task The_bag_table_has_a_row_for_each_bag_whatever_became_of_it()
    {
        string[] more = ["150,arrive,004,H,I1", "250,remove,004", "300,pause", "310,request,,G", "320,arrive,005,K,I2"];

        await Simulate([.. Day, .. more], "--bag-table", folder.PathOf("bags.csv"));

        Assert.Collection(
            File.ReadAllLines(folder.PathOf("bags.csv")),
            line => Assert.StartsWith("bag,flight,state,input,arrived,entered,request,requested,output,left,", line),
            line => Assert.Matches(@"^001,F,delivered,I1,100,100,R1,200,O\d,2([\d.]+),0,[\d.]+,[1-9]\d*$", line),
            line => Assert.StartsWith("'=2,F,delivered,I2,101,101,R1,200,", line),
            line => Assert.Matches(@"^003,G,stored,I1,102,[\d.]+,R2,310,,,[\d.]+,,\d+$", line),
            line => Assert.StartsWith("004,H,removed,I1,150,150,,,,,0,,", line),
            line => Assert.Equal("005,K,queued,I2,320,,,,,,,,0", line)
        );
    }

    [Fact]
    public async Task A_report_has_the_dates_of_its_workload()
    {
        await Simulate(["2026-03-28 22:00,arrive,a,F,I1", "2026-03-29 05:00,request,,F"]);

        Assert.Matches("(?s)From 28 Mar 2026, 22:00 to 29 Mar 2026, 05:00.*>29 Mar 2026</text>", File.ReadAllText(Report));
    }

    [Theory]
    [InlineData("compare ports --aspect 1:4 --seeds 1 --day")]
    [InlineData("layout optimise --vary-inputs --budget 60 --seeds 1 --workload")]
    public async Task A_search_with_outages_finds_a_layout_with_a_spare_port_each_way(string command)
    {
        var found = folder.PathOf("found.json");
        await Simulate(Day);

        var (code, output, _) = await CommandFolder.Run([
            .. command.Split(' '), folder.PathOf("day.csv"), "--like", folder.PathOf("store.json"), "--out", found,
            "--outages", "--require", "requestSeconds.max<=120",
        ]);

        Assert.Equal((0, 2, 2), (code, Layout.Read(found).Inputs.Count, Layout.Read(found).Outputs.Count));
        Assert.Contains("with any one port out", output);
    }

    private Task<(int Code, string Output, string Error)> Simulate(string[] rows, params string[] options) =>
        CommandFolder.Run([
            "simulate", "--engine", "direct", "--layout", folder.Write("store.json", Store.ToJson()),
            "--workload", folder.Write("day.csv", [Header, .. rows]), "--report", Report, .. options,
        ]);
}
