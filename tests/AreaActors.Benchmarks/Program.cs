using System.CommandLine;
using AreaActors.Benchmarks;
using BenchmarkDotNet.Running;

// A named benchmark prints figures of its own. Any other arguments are BenchmarkDotNet's.
Command[] named = [.. PlannerBenchmarks.Commands, .. ServiceBenchmarks.Commands];
if (args is [var name, .. var options] && Array.Find(named, command => command.Name == name) is { } chosen)
{
    return await chosen.Parse(options).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
}

if (args is [] or ["--help"])
{
    Console.WriteLine(
        $"Named benchmarks:\n{string.Concat(named.Select(command => $"  {command.Name,-12}{command.Description}\n"))}"
    );
}

BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
