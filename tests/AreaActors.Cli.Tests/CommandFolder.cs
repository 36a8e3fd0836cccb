namespace AreaActors.Cli.Tests;

/// <summary>A temporary folder for a test's files, and the command line run in process.</summary>
internal sealed class CommandFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("area-actors-");

    public static async Task<(int Code, string Output, string Error)> Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        return (await CommandLineApp.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, params string[] lines)
    {
        File.WriteAllLines(PathOf(name), lines);
        return PathOf(name);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
