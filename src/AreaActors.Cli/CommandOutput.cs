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

    /// <summary>Refuses to write over a file that the command reads.</summary>
    public static void KeepApart(string? outputPath, params IEnumerable<string?> inputPaths)
    {
        if (outputPath is { Length: > 0 } && inputPaths.Any(input => input is { Length: > 0 } && Path.GetFullPath(input) == Path.GetFullPath(outputPath)))
        {
            throw new BadInputException($"{outputPath}: this file is also read by the command, and would be lost. Write to another.");
        }
    }
}
