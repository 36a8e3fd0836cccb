using System.CommandLine;
using AreaActors.Files;
using AreaActors.Planning;

namespace AreaActors.Cli.Results;

/// <summary>Where a command's result goes.</summary>
internal static class CommandOutput
{
    /// <summary>Stops following a loop of links. Opening the file then reports the error.</summary>
    private const int MostLinks = 40;

    private static readonly StringComparer SameFile = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    /// <summary>Writes to the file that the option names, whole or not at all, or else to standard output.</summary>
    public static void Write(ParseResult parsed, Option<string> file, Action<TextWriter> write)
    {
        if (parsed.GetValue(file) is { } path)
        {
            OutputFile.WriteText(path, write);
        }
        else
        {
            write(parsed.InvocationConfiguration.Output);
        }
    }

    /// <summary>
    /// Refuses, before any work, a file that cannot be written or that would replace another of the command's. Nulls are options
    /// not given.
    /// </summary>
    public static void Check(IEnumerable<string?> written, IEnumerable<string?> read)
    {
        var taken = read.OfType<string>()
            .Where(path => !string.IsNullOrWhiteSpace(path))
            .Select(path => Resolve(path))
            .ToHashSet(SameFile);
        foreach (var path in written.OfType<string>())
        {
            OutputFile.Check(path);
            if (!taken.Add(Resolve(path)))
            {
                throw new BadInputException(
                    $"{path}: the command also reads or writes this file, and it would be lost. Write to another."
                );
            }
        }
    }

    /// <summary>
    /// The full path with every link followed, in its folders too, so that two names for one file are seen to be one.
    /// </summary>
    private static string Resolve(string path, int linksLeft = MostLinks)
    {
        var fullPath = Path.GetFullPath(path);
        if (Path.GetDirectoryName(fullPath) is not { } parent)
        {
            return fullPath;
        }

        var folder = Resolve(parent, linksLeft);
        var file = new FileInfo(Path.Combine(folder, Path.GetFileName(fullPath)));

        // The standard streams are links too, and may rightly lead to one terminal or pipe.
        return linksLeft > 0 && folder != "/dev" && file.LinkTarget is { } target
            ? Resolve(Path.Combine(folder, target), linksLeft - 1)
            : file.FullName;
    }
}
