using System.Text.RegularExpressions;
using AreaActors.Planning;

namespace AreaActors.SystemTests;

/// <summary>Runs the shell commands of docs/operating.md in their order, as one script.</summary>
public sealed partial class OperatingGuideTests
{
    // It stands for the warehouse system, so that the restore has something to lose.
    private const string WorkAfterTheBackup = """
        curl -fs $STORE/v1/bags -H 'Content-Type: application/json' -d '{"id": "later", "flight": "F", "input": "I1"}'
        """;

    [ShellToolsFact]
    public async Task An_operator_starts_a_store_goes_live_restores_a_backup_and_exports()
    {
        using var folder = new WorkFolder(Layout.Read(Repository.LayoutPath("tiny")));
        File.Move(folder.LayoutFile, folder.PathOf("store.json"));
        var guide = File.ReadAllText(Repository.PathOf("docs/operating.md"));
        var blocks = ShellBlock()
            .Matches(guide)
            .Select(block => block.Groups[1].Value)
            .Select(block => block.Contains("VACUUM INTO") ? block + WorkAfterTheBackup : block);
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var commands = string.Join('\n', blocks)
            .Replace("area-actors ", $"'{dotnet}' '{Path.Combine(AppContext.BaseDirectory, "area-actors.dll")}' ")
            .Replace(":5080", $":{FreePorts.Next()}");

        using var shell = new ToolProcess(
            ["-ec", $"cd '{folder.FullName}'; trap 'kill $(jobs -p); wait' EXIT\n{commands}"],
            environment: new Dictionary<string, string> { ["no_proxy"] = "127.0.0.1" },
            program: "bash"
        );

        try
        {
            Assert.True(await shell.ExitCodeAsync() == 0, shell.Output);
        }
        finally
        {
            // A killed shell would leave its store running.
            if (!shell.HasExited)
            {
                shell.Signal("TERM");
                await shell.ExitCodeAsync();
            }
        }

        Assert.Contains("Made a new, empty store", shell.Output);
        Assert.Contains("\"kind\":\"journalWentBack\"", shell.Output);
        var exported = File.ReadAllText(folder.PathOf("shift.csv"));
        Assert.Contains("adopt,0220123456,LH400", exported);
        Assert.DoesNotContain("later", exported);
    }

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();
}
