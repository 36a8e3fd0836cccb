using AreaActors.Planning;

namespace AreaActors.Cli.Options;

/// <summary>A layout file that a command is given.</summary>
internal static class LayoutOption
{
    /// <summary>Reads it, and prints its warnings.</summary>
    public static Layout Read(string path, TextWriter error)
    {
        var layout = Layout.Read(path);
        foreach (var warning in layout.Warnings)
        {
            error.WriteLine($"warning: {warning}");
        }

        return layout;
    }

    public static Layout ReadOrPaper(string? path, TextWriter error) => path is null ? Layout.Paper : Read(path, error);
}
