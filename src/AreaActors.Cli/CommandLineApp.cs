using System.CommandLine;
using AreaActors.Cli.Commands;
using AreaActors.Cli.Results;
using AreaActors.Planning;

namespace AreaActors.Cli;

/// <summary>Parses the arguments, runs the command, and turns what users can cause into a message and an exit code.</summary>
internal static class CommandLineApp
{
    public static async Task<int> RunAsync(
        string[] args,
        TextWriter output,
        TextWriter error,
        CancellationToken cancellation = default
    )
    {
        var root = new RootCommand("Plans, simulates and runs very dense shuttle stores.\nExample: area-actors simulate");
        root.Add(SimulateCommand.Create());
        root.Add(VerifyCommand.Create());
        root.Add(ExportCommand.Create());
        root.Add(RelayoutCommand.Create());
        root.Add(PlanCommand.Create());
        root.Add(LayoutCommand.Create());
        root.Add(GenerateCommand.Create());
        root.Add(CompareCommand.Create());
        root.Add(ServeCommand.Create());
        root.Add(StocktakeCommand.Create());
        root.Add(EmulateFloorCommand.Create());
        root.Add(CheckFloorCommand.Create());
        root.Add(Vda5050Command.Create());
        root.Add(SweepCommand.Create());

        var parsed = root.Parse(args);
        if (parsed.Errors.Count > 0)
        {
            foreach (var problem in parsed.Errors)
            {
                await error.WriteLineAsync($"error: {problem.Message}");
            }

            await error.WriteLineAsync("Add --help to see the options and an example.");
            return ExitCode.BadInput;
        }

        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        };
        try
        {
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception problem) when (problem is BadInputException or IOException or UnauthorizedAccessException)
        {
            await error.WriteLineAsync($"error: {problem.Message}");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            await error.WriteLineAsync("Stopped.");
            return ExitCode.Interrupted;
        }
    }
}
