using System.Text.Json.Nodes;

namespace AreaActors.Cli.Tests;

public sealed class VerifyCommandTests : IDisposable
{
    private readonly string trace = Path.GetTempFileName();

    public VerifyCommandTests() => File.Copy(SamplePath("trace.jsonl"), trace, overwrite: true);

    public void Dispose() => File.Delete(trace);

    [Fact]
    public async Task A_sound_trace_gets_its_figures()
    {
        var (code, output, error) = await Verify();

        Assert.Equal((0, ""), (code, error));
        Assert.Matches(@"Steps a bag +6\.00", output);
    }

    [Fact]
    public async Task Json_starts_with_the_keys_that_scripts_depend_on()
    {
        var result = JsonNode.Parse((await Verify("--json", "--day", "2")).Output)!.AsObject();

        Assert.Equal(
            "bagsIn bagsOut steps moves stepsPerBag peakStored maxInputQueue longestLaneStandSeconds inputWaitSeconds firstBagSeconds requestSeconds floorStepsPerBag",
            string.Join(' ', result.Take(12).Select(member => member.Key))
        );
        Assert.Equal("""{"p50":9,"p95":9,"max":9}""", result["requestSeconds"]!.ToJsonString());
        Assert.Equal(0, (double)result["paperStepsPerBag"]!);
    }

    [Fact]
    public async Task A_day_with_no_request_shows_no_request_time()
    {
        using var folder = new CommandFolder();
        var day = folder.Write("day.csv", "time,event,bag,flight,input", "1,arrive,b1,F,I1");
        var report = folder.PathOf("report.html");

        var (code, output, _) = await CommandFolder.Run("simulate", "--engine", "direct", "--workload", day, "--report", report);

        Assert.Equal(0, code);
        Assert.Contains("Input wait", output);
        Assert.DoesNotMatch("Request time|First bag after|Steps a bag", output);
        Assert.Matches(@"To its last bag(\s*<[^>]*>)+none<", File.ReadAllText(report));
    }

    [Fact]
    public async Task An_empty_trace_exits_1_with_its_faults()
    {
        File.WriteAllText(trace, "");

        var (code, output, error) = await Verify("--json");

        Assert.Equal((1, 4), (code, (int)JsonNode.Parse(output)!["faultCount"]!));
        Assert.StartsWith("at the end: bag 001", error);
    }

    [Fact]
    public async Task A_file_that_is_no_trace_exits_2()
    {
        File.AppendAllText(trace, "{\"t\":");

        var (code, output, error) = await Verify();

        Assert.Equal((2, ""), (code, output));
        Assert.StartsWith($"error: {trace}, line 12: ", error);
    }

    private static string SamplePath(string name) => Repository.PathOf($"tests/AreaActors.Verification.Tests/Samples/v1/{name}");

    private async Task<(int Code, string Output, string Error)> Verify(params string[] options)
    {
        string[] arguments =
        [
            "verify",
            "--layout",
            SamplePath("layout.json"),
            "--workload",
            SamplePath("workload.csv"),
            "--trace",
            trace,
            .. options,
        ];
        return await CommandFolder.Run(arguments);
    }
}
