using AreaActors.Files;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Verification.Tests;

public sealed class FileAccessTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string FilePath => folder.PathOf("day.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        File.WriteAllText(FilePath, "old");

        Assert.Throws<OperationCanceledException>(() => OutputFile.Write(FilePath, stream =>
            {
                stream.Write(new byte[100_000]);
                throw new OperationCanceledException();
            }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.FullName))));
    }

    [Fact]
    public void A_write_that_succeeds_replaces_a_longer_file()
    {
        File.WriteAllText(FilePath, new string('x', 10_000));

        WorkloadFile.Write(FilePath, Sample.Workload);

        Assert.Equal(Sample.Workload, WorkloadFile.Read(Assert.Single(Directory.GetFiles(folder.FullName)), Sample.Layout));
    }

    [Fact]
    public void A_missing_file_or_folder_is_bad_input()
    {
        Assert.Contains("no such file", Assert.Throws<BadInputException>(() => TraceFile.Read(FilePath)).Message);
        Assert.Contains("a folder", Assert.Throws<BadInputException>(() => TraceFile.Read(folder.FullName)).Message);
        Assert.Contains(
            "folder does not exist",
            Assert.Throws<BadInputException>(() => TraceFile.Write(Path.Combine(folder.FullName, "no", "run.jsonl"), [])).Message
        );
    }

    [Fact]
    public void Checking_that_a_file_can_be_written_changes_nothing()
    {
        File.WriteAllText(FilePath, "old");

        OutputFile.Check(FilePath);
        OutputFile.Check(folder.PathOf("new.csv"));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.FullName))));
    }

    [Fact]
    public void A_file_beyond_the_limit_is_refused()
    {
        using (var file = File.Create(FilePath))
        {
            file.SetLength((LayoutReader.MostMegabytes * 1024L * 1024) + 1);
        }

        Assert.Contains("limit of 32 MB", Assert.Throws<BadInputException>(() => Layout.Read(FilePath)).Message);
    }
}
