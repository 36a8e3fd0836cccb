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
