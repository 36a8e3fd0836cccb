using System.Text;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Files;

/// <summary>
/// Writes a file whole or not at all: under a temporary name, then moved into place. Devices and pipes are written directly.
/// </summary>
internal static class OutputFile
{
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true)
            {
                NewLine = "\n",
            };
            write(writer);
        });

    public static void Write(string path, Action<Stream> write) => WithTarget(path, target =>
        {
            using var direct = OpenIfNotPlain(target);
            if (direct is null)
            {
                Replace(target, write);
            }
            else
            {
                write(direct);
            }
        });

    /// <summary>Refuses now what <see cref="Write"/> would refuse after a long run, and changes nothing.</summary>
    public static void Check(string path) => WithTarget(path, target =>
        {
            // A pipe has no length, and must not be opened: its reader would take the closing for the end.
            if (target is { Exists: true, Length: > 0 })
            {
                OpenIfNotPlain(target)?.Dispose();
            }

            if (!IsDevice(target) && target is not { Exists: true, Length: 0 })
            {
                File.Create(TemporaryBeside(target), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            }
        });

    private static void WithTarget(string path, Action<FileInfo> use)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new BadInputException($"{Wording.Quote(path)} is not the name of a file. Name a file to write.");
        }

        try
        {
            var file = new FileInfo(path);
            use(
                IsDevice(file) || file.LinkTarget is null
                    ? file
                    : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName)
            );
        }
        catch (DirectoryNotFoundException problem)
        {
            throw new BadInputException($"{path}: its folder does not exist. Create it, or name another file.", problem);
        }
        catch (UnauthorizedAccessException problem)
        {
            throw new BadInputException(
                $"{path}: the file cannot be written, as it or its folder is write-protected. Name another file.",
                problem
            );
        }
        catch (IOException problem)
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

    private static string TemporaryBeside(FileInfo file) => Path.Combine(file.DirectoryName!, $".{Path.GetRandomFileName()}.tmp");

    private static void Replace(FileInfo file, Action<Stream> write)
    {
        var temporary = TemporaryBeside(file);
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
