using System.Diagnostics;

namespace AreaActors.Testing;

internal static class Wait
{
    /// <summary>Long enough for a busy machine. It ends a test that hangs, and says nothing about speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));

    public static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            if (waited.Elapsed > Patience)
            {
                throw new TimeoutException($"Waited in vain until {what}.");
            }

            await Task.Delay(50);
        }
    }
}
