using System.Text;
using AreaActors.Planning;

namespace AreaActors.Simulation;

/// <summary>Writes a file whole or not at all: under a temporary name, then moved into place. Devices and pipes are written directly.</summary>
internal static class OutputFile
{
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new BadInputException($"{Wording.Quote(path)} is not the name of a file. Name a file to write.");
        }

        try
        {
            var file = new FileInfo(path);
            var target = IsDevice(file) || file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
            using var direct = OpenIfNotPlain(target);
            if (direct is null)
            {
                Replace(target, write);
            }
            else
            {
                write(direct);
            }
        }
        catch (DirectoryNotFoundException problem)
        {
            throw new BadInputException($"{path}: its folder does not exist. Create it, or name another file.", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: the file cannot be written. {problem.Message}", problem);
        }
    }

    private static bool IsDevice(FileInfo file) =>
        file.DirectoryName is "/dev" or "/dev/fd" or "/dev/pts"
        || file.FullName.StartsWith("/proc/", StringComparison.Ordinal)
        || file.FullName.StartsWith(@"\\.\", StringComparison.Ordinal);

    private static Stream? OpenIfNotPlain(FileInfo file)
    {
        // Opened by name, a redirected standard stream would get a position of its own, and later output would overwrite this.
        if (file.FullName is "/dev/stdout" or "/dev/stderr")
        {
            return file.Name == "stdout" ? Console.OpenStandardOutput() : Console.OpenStandardError();
        }

        if (!IsDevice(file) && !file.Exists)
        {
            return null;
        }

        // Also refuses a write-protected file, which a move would replace.
        var stream = new FileStream(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (IsDevice(file) || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static void Replace(FileInfo file, Action<Stream> write)
    {
        var temporary = Path.Combine(file.DirectoryName!, $".{Path.GetRandomFileName()}.tmp");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
        try
        {
            using (stream)
            {
                if (file.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(temporary, file.UnixFileMode);
                }

                write(stream);
            }

            File.Move(temporary, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
