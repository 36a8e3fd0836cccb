using System.Diagnostics;
using System.Text.RegularExpressions;
using AreaActors.Cli;

namespace AreaActors.Server.Tests;

/// <summary>Runs the commands of docs/wms.md as one script, and looks for each answer that the page shows.</summary>
public sealed class WmsGuideTests
{
    [UnixFact]
    public async Task The_commands_give_the_answers_that_are_shown()
    {
        using var folder = new TempFolder();
        var guide = await File.ReadAllTextAsync(Repository.PathOf("docs/wms.md"));
        var commands = string.Concat(Regex.Matches(guide, "(?s)```sh\n(.*?)```").Select(block => block.Groups[1].Value));
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var url = $"http://127.0.0.1:{FreePorts.Next()}";
        var script = commands
            .Replace("area-actors serve", $"'{dotnet}' '{typeof(CommandLineApp).Assembly.Location}' serve --urls {url}")
            .Replace("http://127.0.0.1:5080", url)
            .Replace("wms.db", $"'{folder.PathOf("wms.db")}'");
        var start = new ProcessStartInfo("bash", ["-c", $"exec 2>/dev/null; trap 'kill $(jobs -p); wait' EXIT\n{script}"])
        {
            WorkingDirectory = Repository.PathOf(""),
            RedirectStandardOutput = true,
            Environment = { ["no_proxy"] = "127.0.0.1", ["ShuttleStore__CallTimeout"] = "00:01:00" },
        };

        using var shell = Process.Start(start)!;
        string output;
        try
        {
            output = await shell.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Timeout);
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }

        Assert.DoesNotContain("\"detail\"", output);
        var shown = Regex.Matches(commands, "(?m)^# (.*)").SelectMany(line => line.Groups[1].Value.Split('…')).ToList();
        Assert.NotEmpty(shown);
        foreach (var part in shown.Select(part => part.Trim()))
        {
            Assert.Contains(part, output);
            output = output[output.IndexOf(part, StringComparison.Ordinal)..];
        }
    }
}
