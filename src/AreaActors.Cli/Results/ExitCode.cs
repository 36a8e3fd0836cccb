namespace AreaActors.Cli.Results;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A trace is faulty, or a task has no solution.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    public const int Interrupted = 130;
}
