using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace AreaActors.TestSupport;

/// <summary>Waits for what must happen. A condition that is given no name is named by its own code.</summary>
internal static class Wait
{
    /// <summary>Long enough for a busy machine. It ends a test that hangs, and says nothing about speed.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);

    public static Task UntilAsync(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        UntilAsync(what, holds);

    public static Task UntilAsync(Func<Task<bool>> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        UntilAsync(what, holds);

    public static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));

    public static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            if (waited.Elapsed > Timeout)
            {
                throw new TimeoutException($"Waited in vain until {what}.");
            }

            await Task.Delay(50);
        }
    }

    /// <summary>The first result that is not null.</summary>
    public static async Task<T> ForAsync<T>(Func<Task<T?>> attempt, string what)
        where T : class
    {
        T? result = null;
        await UntilAsync(what, async () => (result = await attempt()) is not null);
        return result!;
    }
}
