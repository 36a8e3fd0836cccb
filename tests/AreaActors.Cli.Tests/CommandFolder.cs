namespace AreaActors.Cli.Tests;

/// <summary>A temporary folder for a test's files, and the command line run in process.</summary>
internal sealed class CommandFolder : TempFolder
{
    public static async Task<(int Code, string Output, string Error)> Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter());
        return (await CommandLineApp.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }

    public string Write(string name, params string[] lines) =>
        base.Write(name, string.Concat(lines.Select(line => line + Environment.NewLine)));
}
