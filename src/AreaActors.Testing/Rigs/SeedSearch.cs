using AreaActors.Planning.Text;

namespace AreaActors.Testing.Rigs;

/// <summary>Runs a test over seeds, and shrinks the first failure by delta debugging (Zeller and Hildebrandt, 2002).</summary>
internal sealed class SeedSearch(Func<TestRig, Task> test, string? traceFolder)
{
    public async Task RunAsync(TestRigOptions options, int seeds)
    {
        for (var i = 0; i < seeds; i++)
        {
            var seeded = options with { Seed = options.Seed + i };
            if (await TryAsync(new TestRig(seeded)) is { } failure)
            {
                throw await ExplainAsync(seeded, failure);
            }
        }
    }

    private async Task<Failure?> TryAsync(TestRig rig)
    {
        try
        {
            await rig.RunAsync(() => test(rig));
            await rig.VerifyAsync();
            return null;
        }
        catch (Exception problem)
        {
            return new Failure(rig, rig.Run.Dice.Drawn, problem);
        }
    }

    /// <summary>A run that can be shrunk uses no other thread, so there is none to wait for.</summary>
    private async Task<Failure?> TryAgainAsync(TestRigOptions options, Failure first, IEnumerable<string> faults) =>
        await TryAsync(new TestRig(options with { OnlyFaults = [.. faults] }) { Patience = TimeSpan.Zero }) is { } again
        && again.Problem.GetType() == first.Problem.GetType()
            ? again
            : null;

    private async Task<Failure> ShrinkAsync(TestRigOptions options, Failure failure)
    {
        // One fault is often enough, and leaving others out a few at a time can end on a longer way to the same failure.
        foreach (var few in failure.Faults.Select(fault => new[] { fault }).Prepend([]))
        {
            if (await TryAgainAsync(options, failure, few) is { } smallest)
            {
                return smallest;
            }
        }

        for (var size = failure.Faults.Count / 2; size > 0;)
        {
            var before = failure.Faults.Count;
            foreach (var part in failure.Faults.Chunk(size).Reverse())
            {
                failure = await TryAgainAsync(options, failure, failure.Faults.Except(part)) ?? failure;
            }

            size = size == 1 && failure.Faults.Count < before ? 1 : size / 2;
        }

        return failure;
    }

    private async Task<StoreTestException> ExplainAsync(TestRigOptions options, Failure first)
    {
        var isRepeatable = await TryAgainAsync(options, first, first.Faults) is not null;
        var (rig, faults, problem) = isRepeatable ? await ShrinkAsync(options, first) : first;
        List<string> lines =
        [
            !isRepeatable
                ? $"Seed {options.Seed} failed, but not when it was run again. Look for another thread, the wall's clock, or state that outlives a run."
            : faults.Count == 0 ? $"Seed {options.Seed} fails without any seeded fault."
            : $"Seed {options.Seed} fails with {faults.Count} of its {Wording.Count(first.Faults.Count, "fault")}. To see it again, set",
        ];
        if (isRepeatable && faults.Count > 0)
        {
            lines.Add($"  Seed = {options.Seed}, OnlyFaults = [{string.Join(", ", faults.Select(Literal))}]");
        }

        if (traceFolder is not null)
        {
            rig.SaveTrace(traceFolder);
            lines.Add($"Its trace is in {Path.GetFullPath(traceFolder)}.");
        }

        return new StoreTestException(string.Join('\n', lines.Append(problem.Message)), problem)
        {
            Seed = options.Seed,
            Faults = faults,
        };
    }

    private static string Literal(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private sealed record Failure(TestRig Rig, IReadOnlyList<string> Faults, Exception Problem);
}
