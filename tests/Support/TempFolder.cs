using System.Diagnostics.CodeAnalysis;

namespace AreaActors.TestSupport;

/// <summary>A temporary folder for one test's files. Disposing of it deletes them.</summary>
[SuppressMessage("Performance", "CA1852", Justification = "Some of the projects that compile this file derive from it.")]
internal class TempFolder : IDisposable
{
    public string FullName { get; } = Directory.CreateTempSubdirectory("area-actors-").FullName;

    public string PathOf(string name) => Path.Combine(FullName, name);

    /// <summary>Writes a file, and gives its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(FullName, recursive: true);
}
