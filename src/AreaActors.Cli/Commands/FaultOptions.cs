using System.CommandLine;
using AreaActors.Cli.Results;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;

namespace AreaActors.Cli.Commands;

/// <summary>The part of <c>simulate</c> that injects faults.</summary>
internal sealed class FaultOptions
{
    public Option<string> Faults { get; } =
        new("--faults") { Description = $"Inject faults into the direct engine: {FaultKinds.Choices}.", HelpName = "KIND,..." };

    public Option<string> Accepted { get; } =
        new("--accepted")
        {
            Description = "With --faults: write the workload as it took effect, which is what the trace is verified against.",
            HelpName = "FILE",
        };

    public static void WriteCounts(TextWriter writer, IReadOnlyList<FaultKind> kinds, long[] fired)
    {
        if (kinds.Count > 0)
        {
            writer.WriteLine(
                $"Faults fired:{string.Concat(kinds.Select(kind => $"{writer.NewLine}  {FaultKinds.NameOf(kind),-20}{fired[(int)kind],12:N0}"))}"
            );
        }
    }

    /// <summary>Runs the workload under the faults asked for, or gives null if there are none.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="run">What to run, but for its faults.</param>
    /// <param name="wantsActors">Whether the command line names the actors engine or a database.</param>
    /// <param name="cancellation">Stops the run.</param>
    public RunResult? Run(ParseResult parsed, AuditedRun run, bool wantsActors, CancellationToken cancellation)
    {
        var (error, acceptedPath) = (parsed.InvocationConfiguration.Error, parsed.GetValue(Accepted));
        if (parsed.GetValue(Faults) is not { } list)
        {
            return acceptedPath is null
                ? null
                : throw new BadInputException(
                    "--accepted goes with --faults. Without faults, the workload takes effect as it is given."
                );
        }

        var kinds = wantsActors
            ? throw new BadInputException(
                "--faults runs on the direct engine, which keeps no journal. Leave out --engine actors and --db."
            )
            : FaultKinds.ParseHealing(list, Faults.Name);
        RunResult result;
        using (var progress = new ProgressLine(error, "Simulating", run.Workload.Count))
        {
            result = (run with { Faults = kinds, Progress = progress.Show }).Run(cancellation);
        }

        WriteCounts(error, kinds, result.Fired);
        if (acceptedPath is not null)
        {
            WorkloadFile.Write(acceptedPath, result.Accepted);
        }

        return result;
    }

    /// <summary>
    /// Gives the exit code of a failed run. Under faults it also prints the command that gives the same run again.
    /// </summary>
    public int Fail(ParseResult parsed, long seed)
    {
        if (parsed.GetValue(Faults) is not null)
        {
            var words = parsed.Tokens.Select(token => token.Value.All(IsPlain) ? token.Value : $"\"{token.Value}\"").ToList();
            parsed.InvocationConfiguration.Error.WriteLine(
                $"Replay it with: area-actors {string.Join(' ', words)}{(words.Contains("--seed") ? "" : $" --seed {seed}")}"
            );
        }

        return ExitCode.Failed;
    }

    private static bool IsPlain(char letter) =>
        char.IsLetterOrDigit(letter) || "-_.,/:=".Contains(letter, StringComparison.Ordinal);
}
