using System.Text.RegularExpressions;

namespace AreaActors.Architecture.Tests;

public sealed partial class ManualTests
{
    [Fact]
    public void Every_link_leads_to_a_file_or_a_heading()
    {
        string[] pages =
        [
            Repository.PathOf("README.md"),
            Repository.PathOf("CHANGELOG.md"),
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
        ];

        var links = pages.SelectMany(page => Link().Matches(File.ReadAllText(page)), (page, link) => (page, link)).ToList();

        Assert.NotEmpty(links);
        Assert.Empty(
            from found in links
            where !LeadsSomewhere(found.page, found.link.Groups["file"].Value, found.link.Groups["anchor"].Value)
            select $"{Path.GetFileName(found.page)}: {found.link.Value}"
        );
    }

    private static bool LeadsSomewhere(string page, string file, string anchor)
    {
        var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(target)
            && (anchor.Length == 0 || File.ReadLines(target).Where(line => line.StartsWith('#')).Select(AnchorOf).Contains(anchor));
    }

    private static string AnchorOf(string heading) =>
        NotInAnchor().Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-');

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#\s]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex NotInAnchor();
}
