using System.Runtime.CompilerServices;

internal static class Expect
{
    public static void That(bool holds, [CallerArgumentExpression(nameof(holds))] string claim = "")
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Not so: {claim}");
        }
    }

    public static async Task<T> ThrowsAsync<T>(Task call)
        where T : Exception
    {
        try
        {
            await call;
        }
        catch (T refusal)
        {
            return refusal;
        }

        throw new InvalidOperationException("The call was not refused.");
    }
}
