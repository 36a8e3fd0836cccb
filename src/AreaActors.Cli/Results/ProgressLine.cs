namespace AreaActors.Cli.Results;

/// <summary>One line that counts up on a terminal, and nothing when standard error is piped.</summary>
internal sealed class ProgressLine(TextWriter error, string label, int total) : IDisposable
{
    private const int BarWidth = 30;

    private readonly Lock gate = new();
    private readonly bool isShown = ReferenceEquals(error, Console.Error) && !Console.IsErrorRedirected;
    private int percentShown = -1;

    public void Show(int done)
    {
        var percent = (int)(100L * done / Math.Max(total, 1));
        lock (gate)
        {
            if (isShown && percent > percentShown)
            {
                percentShown = percent;
                error.Write($"\r{label} [{new string('#', percent * BarWidth / 100),-BarWidth}] {percent,3}%");
            }
        }
    }

    /// <summary>Writes a line that stays, also when standard error is piped.</summary>
    public void Say(string line)
    {
        Dispose();
        error.WriteLine(line);
    }

    public void Dispose()
    {
        if (percentShown >= 0)
        {
            percentShown = -1;
            error.Write($"\r{new string(' ', label.Length + BarWidth + 8)}\r");
        }
    }
}
