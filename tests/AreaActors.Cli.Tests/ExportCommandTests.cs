using static AreaActors.Cli.Tests.CommandFolder;

namespace AreaActors.Cli.Tests;

public sealed class ExportCommandTests : IDisposable
{
    private readonly CommandFolder folder = new();

    private string Db => folder.PathOf("store.db");

    [Fact]
    public async Task A_simulated_store_gives_back_its_trace_and_files_that_verify()
    {
        var (workload, trace, layout, driven) = (
            folder.PathOf("out.csv"),
            folder.PathOf("out.jsonl"),
            folder.PathOf("out.json"),
            folder.PathOf("driven.jsonl")
        );
        Assert.Equal(0, (await Simulate("--trace", driven)).Code);

        var exported = await Run("export", "--db", Db, "--workload", workload, "--trace", trace, "--layout-out", layout);

        Assert.Equal((0, ""), (exported.Code, exported.Output));
        Assert.Equal(File.ReadLines(driven).Order(), File.ReadLines(trace).Order());
        Assert.Equal(0, (await Run("verify", "--layout", layout, "--workload", workload, "--trace", trace)).Code);
    }

    [Fact]
    public async Task Stretches_that_meet_hold_each_move_once_and_each_verifies()
    {
        var driven = folder.PathOf("driven.jsonl");
        await Simulate("--trace", driven);
        var moves = new List<string>();

        string[][] stretches = [["--to", "4"], ["--from", "4", "--to", "61"], ["--from", "61", "--to", "9999"]];
        foreach (var stretch in stretches)
        {
            Assert.Equal(0, (await ExportAndVerify(stretch)).Code);
            moves.AddRange(File.ReadLines(folder.PathOf("out.jsonl")).Where(IsMove));
        }

        Assert.Equal(File.ReadLines(driven).Where(IsMove).Order(), moves.Order());
        Assert.DoesNotContain("cut", File.ReadAllText(folder.PathOf("out.jsonl")));
    }

    [Fact]
    public async Task Work_that_is_under_way_at_the_end_is_shown_as_open()
    {
        await Simulate();

        var (code, output, _) = await ExportAndVerify(["--to", "60.5"], "--report", folder.PathOf("report.html"));

        Assert.Equal(0, code);
        Assert.Matches("Still open +1 request unfinished", output);
        Assert.Contains("<h1>Work still open: out.jsonl</h1>", File.ReadAllText(folder.PathOf("report.html")));
        Assert.Equal("""{"t":60.500,"type":"cut"}""", File.ReadLines(folder.PathOf("out.jsonl")).Last());
        Assert.Equal(1, (await ExportAndVerify(["--to", "60.5"], "--require", "bagsOut>=2")).Code);
    }

    [Fact]
    public async Task A_simulation_that_ends_stuck_is_exported_as_unfinished_and_not_as_open()
    {
        var day = folder.Write("day.csv", "time,event,bag,flight,input", "0,pause,,,", "1,arrive,007,F,I1");
        Assert.Equal(1, (await Run("simulate", "--layout", Repository.LayoutPath("tiny"), "--workload", day, "--db", Db)).Code);

        Assert.Equal(1, (await ExportAndVerify([])).Code);
        Assert.Equal(1, (await ExportAndVerify(["--to", "999999"])).Code);
    }

    [Fact]
    public async Task A_stretch_that_ends_before_it_begins_is_refused()
    {
        var (code, _, error) = await Run("export", "--db", Db, "--trace", folder.PathOf("out.jsonl"), "--from", "9", "--to", "8");

        Assert.Equal(2, code);
        Assert.Contains("--to is before --from", error);
    }

    [Fact]
    public async Task Neither_command_writes_over_a_store()
    {
        await Simulate();
        var before = await File.ReadAllBytesAsync(Db);

        Assert.Equal(2, (await Simulate()).Code);
        Assert.Equal(2, (await Run("export", "--db", Db, "--trace", Db)).Code);
        Assert.Equal(before, await File.ReadAllBytesAsync(Db));
    }

    [Fact]
    public async Task A_store_that_is_not_there_is_not_made()
    {
        var (code, _, error) = await Run("export", "--db", Db, "--trace", folder.PathOf("out.jsonl"));

        Assert.Equal(2, code);
        Assert.Contains("There is no store at", error);
        Assert.Empty(Directory.GetFiles(folder.PathOf("")));
    }

    public void Dispose() => folder.Dispose();

    private static bool IsMove(string line) => line.Contains("\"move\"", StringComparison.Ordinal);

    private async Task<(int Code, string Output, string Error)> ExportAndVerify(string[] stretch, params string[] more)
    {
        string[] files = ["--workload", folder.PathOf("out.csv"), "--trace", folder.PathOf("out.jsonl")];
        Assert.Equal(0, (await Run(["export", "--db", Db, .. files, .. stretch])).Code);
        return await Run(["verify", "--layout", Repository.LayoutPath("tiny"), .. files, .. more]);
    }

    private Task<(int Code, string Output, string Error)> Simulate(params string[] more)
    {
        var day = folder.Write(
            "day.csv",
            "time,event,bag,flight,input",
            "0,arrive,007,F,I1",
            "1,arrive,008,F,I1",
            "60,request,,F,"
        );
        return Run(["simulate", "--layout", Repository.LayoutPath("tiny"), "--workload", day, "--db", Db, .. more]);
    }
}
