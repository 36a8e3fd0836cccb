using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace AreaActors.Cli.Tests;

public sealed partial class WalkThroughTests
{
    [Fact]
    public async Task The_steps_of_the_sizing_page_lead_from_a_hall_to_a_report_that_meets_the_tender()
    {
        using var folder = new CommandFolder();

        await RunTheStepsOf("docs/sizing.md", folder);

        Assert.All(
            [
                "4 of 4 requirements met, on the plain day and with any one port out",
                "Places: at least 1,500",
                "Bags in, in the busiest hour: at least 1,800",
                "Bags out, in the busiest hour: at least 1,800",
                "to its last bag, longest: at most 180",
            ],
            words => Assert.Contains(words, File.ReadAllText(folder.PathOf("report.html")))
        );
    }

    [Fact]
    public async Task The_steps_for_changing_the_code_sweep_and_save_a_seed()
    {
        using var folder = new CommandFolder();

        await RunTheStepsOf("docs/changing-the-code.md", folder);

        Assert.True(File.Exists(folder.PathOf("seed-1003/journal.txt")));
    }

    private static async Task RunTheStepsOf(string page, CommandFolder folder)
    {
        string Placed(string word) =>
            word.StartsWith("config/", StringComparison.Ordinal) ? Repository.PathOf(word)
            : word.StartsWith("./", StringComparison.Ordinal) || Path.GetExtension(word) is ".json" or ".csv" or ".html" or ".svg"
                ? folder.PathOf(word)
            : word;

        var steps = ShellBlock().Matches(File.ReadAllText(Repository.PathOf(page)).ReplaceLineEndings("\n"))
            .SelectMany(block => block.Groups[1].Value.Replace("\\\n", "", StringComparison.Ordinal).Split('\n'));
        foreach (var step in steps)
        {
            var (code, output, error) =
                await CommandFolder.Run([.. CommandLineParser.SplitCommandLine(step).Skip(1).Select(Placed)]);
            Assert.True(code == 0, $"{step}\n{output}{error}");
        }
    }

    [GeneratedRegex("```sh\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();
}
