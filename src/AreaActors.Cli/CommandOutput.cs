using System.CommandLine;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Cli;

/// <summary>Where a command's result goes.</summary>
internal static class CommandOutput
{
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

    /// <summary>Refuses, before any work, a file that cannot be written or that would replace another of the command's. Nulls are options not given.</summary>
    public static void Check(IEnumerable<string?> written, IEnumerable<string?> read)
    {
        var taken = read.OfType<string>().Where(path => !string.IsNullOrWhiteSpace(path)).Select(Path.GetFullPath).ToHashSet();
        foreach (var path in written.OfType<string>())
        {
            OutputFile.Check(path);
            if (!taken.Add(Path.GetFullPath(path)))
            {
                throw new BadInputException($"{path}: the command also reads or writes this file, and it would be lost. Write to another.");
            }
        }
    }
}
