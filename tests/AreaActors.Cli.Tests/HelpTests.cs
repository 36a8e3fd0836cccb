namespace AreaActors.Cli.Tests;

public class HelpTests
{
    [Fact]
    public async Task Every_command_has_an_example_in_its_help()
    {
        var seen = new List<string>();
        await VisitAsync([], seen);

        Assert.Contains("plan retrieve", seen);
    }

    private static async Task VisitAsync(string[] command, List<string> seen)
    {
        var (code, help, _) = await CommandFolder.Run([.. command, "--help"]);
        seen.Add(string.Join(' ', command));
        Assert.Equal(0, code);
        Assert.Contains($"Example: area-actors {seen[^1]}", help.Split("Usage:")[0]);

        // A wrapped description is indented further than a name.
        var listed = help.Split("Commands:").ElementAtOrDefault(1)?.Split('\n').Where(line => line is [' ', ' ', not ' ', ..])
            ?? [];
        foreach (var line in listed)
        {
            await VisitAsync([.. command, line.Trim().Split(' ', ',')[0]], seen);
        }
    }
}
