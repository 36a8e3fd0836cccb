using System.Text.RegularExpressions;

namespace AreaActors.SystemTests;

/// <summary>Runs the commands of docs/vda5050.md as they are written, but on free ports.</summary>
public sealed partial class Vda5050PageTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<ToolProcess> started = [];
    private readonly (int Broker, int Store, int Bridge) ports = (FreePorts.Next(), FreePorts.Next(), FreePorts.Next());

    [Vda5050Fact]
    public async Task Its_commands_take_a_bag_in_and_out_on_virtual_vehicles()
    {
        var blocks = ShellBlock()
            .Matches(await File.ReadAllTextAsync(Repository.PathOf("docs/vda5050.md")))
            .Select(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        foreach (var file in Directory.GetFiles(Repository.PathOf("config/vda5050")))
        {
            folder.Write(Path.GetFileName(file), OnFreePorts(await File.ReadAllTextAsync(file)));
        }

        Directory.CreateSymbolicLink(folder.PathOf("node_modules"), Repository.PathOf("config/vda5050/node_modules"));
        var (init, programs, calls, writeOff) = (blocks[0].Single(), blocks[1], blocks[2], blocks[3].Single());

        await RunAsync(init);
        Start(programs[0]);
        await Wait.UntilAsync("the broker runs", () => started[^1].Output.Contains("running", StringComparison.Ordinal));
        Array.ForEach(programs[1..], program => Start(program));
        await AnswersAsync("curl localhost:5090/health/ready", "\"ready\"");
        await RunAsync(calls[0]);
        await AnswersAsync(calls[1], "\"state\":\"carrying\",\"bag\":\"b1\"");
        await RunAsync(calls[2]);
        await AnswersAsync("curl localhost:5080/v1/bags/b1", "\"delivered\"");

        Assert.Contains("says that it is on the floor", await RunAsync(writeOff));
        Assert.Equal(4, blocks.Count);
    }

    public void Dispose()
    {
        started.ForEach(process => process.Dispose());
        folder.Dispose();
    }

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    private string OnFreePorts(string text) =>
        text.Replace("1883", $"{ports.Broker}").Replace(":5080", $":{ports.Store}").Replace(":5090", $":{ports.Bridge}");

    private ToolProcess Start(string command)
    {
        var whole = command.Split(' ') switch
        {
            ["mosquitto", .. var rest] => $"'{Mosquitto.Program}' {string.Join(' ', rest)}",
            ["area-actors", "serve", ..] => $"{command} --urls http://127.0.0.1:5080",
            [_, _, "bridge", ..] => $"{command} --url http://127.0.0.1:5080 --urls http://127.0.0.1:5090",
            _ => command,
        };
        var tool = $"dotnet '{Path.Combine(AppContext.BaseDirectory, "area-actors.dll")}' ";
        var line = $"cd '{folder.PathOf("")}' && exec {OnFreePorts(whole).Replace("area-actors ", tool)}";
        started.Add(new ToolProcess(["-c", line], program: "sh"));
        return started[^1];
    }

    private async Task<string> RunAsync(string command)
    {
        var process = Start(command);
        Assert.True(await process.ExitCodeAsync() == 0, process.Output);
        return process.Output;
    }

    private Task AnswersAsync(string call, string words) =>
        Wait.UntilAsync($"{call} answers {words}", async () =>
        {
            await Task.Delay(500);
            var curl = Start(call);
            await curl.ExitCodeAsync();
            return curl.Output.Contains(words, StringComparison.Ordinal);
        });
}
