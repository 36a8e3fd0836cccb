using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;

namespace AreaActors.TestSupport;

/// <summary>What the <c>export</c> command wrote for a store, once the <c>verify</c> command has passed it.</summary>
internal sealed record Export(IReadOnlyList<WorkloadRow> Rows, IReadOnlyList<TraceRecord> Trace)
{
    /// <summary>Names a folder in which to keep a copy of each export, for finding a fault.</summary>
    private const string KeepVariable = "KEEP_EXPORTS";

    public static async Task<Export> VerifiedAsync(WorkFolder folder, string database, string name, Launcher? launcher = null)
    {
        var (workload, trace) = (folder.PathOf("workload.csv"), folder.PathOf("trace.jsonl"));
        await ToolProcess.RunAsync(["export", "--db", database, "--workload", workload, "--trace", trace], launcher);
        if (Environment.GetEnvironmentVariable(KeepVariable) is { Length: > 0 } kept)
        {
            var copies = Directory.CreateDirectory(Path.Combine(kept, name));
            foreach (var file in (string[])[folder.LayoutFile, workload, trace])
            {
                File.Copy(file, Path.Combine(copies.FullName, Path.GetFileName(file)), overwrite: true);
            }
        }

        await ToolProcess.RunAsync(["verify", "--layout", folder.LayoutFile, "--workload", workload, "--trace", trace]);
        var records = TraceFile.Read(trace, out var cutMs);
        return cutMs is null
            ? new Export(WorkloadFile.Read(workload, folder.Layout), records)
            : throw new InvalidOperationException("The store has work left.");
    }
}
