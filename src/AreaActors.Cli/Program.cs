namespace AreaActors.Cli;

internal static class Program
{
    private static Task<int> Main(string[] args)
    {
        if (args is ["simulate", ..])
        {
            Rehearsal.Begin();
        }

        return CommandLineApp.RunAsync(args, Console.Out, Console.Error);
    }
}
