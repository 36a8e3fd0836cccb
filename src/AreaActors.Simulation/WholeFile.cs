using AreaActors.Planning;

namespace AreaActors.Simulation;

/// <summary>Writes a text file whole or not at all.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<TextWriter> write)
    {
        var file = new FileInfo(path.Length > 0 ? path : throw new BadInputException("The file to write has no name. Give one."));
        if (Directory.Exists(path) || file.Directory is not { Exists: true })
        {
            throw new BadInputException($"{path}: this is a folder, or in a folder that does not exist. Name a file in an existing folder.");
        }

        // A link, a device or a pipe must be written through, not replaced, and an empty file has nothing to lose.
        var inPlace = file.LinkTarget is not null || file is { Exists: true, Length: 0 };
        var draft = inPlace ? path : $"{path}.{Environment.ProcessId}.part";
        try
        {
            using (var writer = new StreamWriter(draft) { NewLine = "\n" })
            {
                write(writer);
            }

            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        finally
        {
            if (!inPlace && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
