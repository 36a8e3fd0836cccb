using static AreaActors.Cli.Tests.CommandFolder;

namespace AreaActors.Cli.Tests;

public sealed class GrowingCommandTests : IDisposable
{
    private readonly CommandFolder folder = new();

    [Fact]
    public async Task A_store_gets_a_third_deck_and_both_its_times_verify()
    {
        var (db, two, three) = (folder.PathOf("store.db"), await MakeAsync(2), await MakeAsync(3));
        var day = folder.Write("day.csv", "time,event,bag,flight,input", "0,arrive,a,F,*", "0,arrive,b,G,*", "9,request,,F,");
        var simulated = await Run("simulate", "--layout", two, "--workload", day, "--db", db);
        Assert.True(simulated.Code == 0, simulated.Error);
        var before = await File.ReadAllBytesAsync(db);

        var dry = await Run("relayout", "--db", db, "--layout", three, "--dry-run");
        Assert.Contains("decks added: D3 (columns 35 to 51)\n", dry.Output);
        Assert.Contains("1 stored bag", dry.Output);
        var refused = await Run("relayout", "--db", db, "--layout", await MakeAsync(1));
        Assert.Equal(2, refused.Code);
        Assert.Contains("Bag b stands on", refused.Error);
        Assert.Equal(before, await File.ReadAllBytesAsync(db));

        Assert.Equal(0, (await Run("relayout", "--db", db, "--layout", three)).Code);

        Assert.Contains("already", (await Run("relayout", "--db", db, "--layout", three)).Output);
        var (workload, trace) = (folder.PathOf("out.csv"), folder.PathOf("out.jsonl"));
        foreach (var (layout, options) in new[] { (two, new[] { "--from", "0" }), (two, ["--layout-number", "1"]), (three, []) })
        {
            Assert.Equal(0, (await Run(["export", "--db", db, "--workload", workload, "--trace", trace, .. options])).Code);
            Assert.Equal(0, (await Run("verify", "--layout", layout, "--workload", workload, "--trace", trace)).Code);
            Assert.Equal(layout == two, (await File.ReadAllTextAsync(trace)).Contains("leave"));
        }
    }

    [Fact]
    public async Task A_relayout_makes_no_store()
    {
        var (code, _, error) = await Run("relayout", "--db", folder.PathOf("none.db"), "--layout", await MakeAsync(1));

        Assert.Equal((2, false), (code, File.Exists(folder.PathOf("none.db"))));
        Assert.Contains("There is no store", error);
    }

    [Fact]
    public async Task Drawings_stack_the_decks_and_name_them()
    {
        var (layout, svg) = (await MakeAsync(2), folder.PathOf("store.svg"));

        await Run("layout", "draw", layout, "--svg", svg);

        Assert.Contains("\n\ndeck D2, columns 18 to 34\n", (await Run("layout", "draw", layout)).Output);
        Assert.Contains("Deck D2, columns 18 to 34", await File.ReadAllTextAsync(svg));
    }

    public void Dispose() => folder.Dispose();

    private async Task<string> MakeAsync(int decks)
    {
        var path = folder.PathOf($"{decks}.json");
        await Run("layout", "make", "--decks", $"{decks}", "--capacity", $"{30 * decks}", "--aspect", "1:4", "--out", path);
        return path;
    }
}
