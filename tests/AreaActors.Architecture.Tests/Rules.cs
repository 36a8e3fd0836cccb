using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace AreaActors.Architecture.Tests;

/// <summary>The rules that the map cannot state. Each gives its breaches, as lines fit to show.</summary>
internal static partial class Rules
{
    /// <summary>An internal type has its folder's namespace, and a public one its project's.</summary>
    public static IEnumerable<string> WrongNamespaces(Sources sources) =>
        from type in sources.Types
        from file in type.Locations.Select(location => location.SourceTree!)
        let place = Place.Of(file)
        let isPublic = type.DeclaredAccessibility == Accessibility.Public
        let expected = $"AreaActors.{(isPublic ? place.Project : place.ToString().Replace('/', '.'))}"
        where type.ContainingNamespace.ToDisplayString() != expected
        select $"{file.FilePath}: {type.Name} belongs in the namespace {expected}";

    /// <summary>
    /// Verification and the files that it reads may use a layout's data, cells and text. Members of those are followed into
    /// their bodies, so that it cannot reach the planner by way of one.
    /// </summary>
    public static IEnumerable<string> PlannerReachedByVerification(IEnumerable<Use> uses)
    {
        var ofPlanning = uses.Where(use => Place.Of(use.Used)?.Project == "Planning").ToList();
        var byUser = ofPlanning.ToLookup(use => $"{use.User}");
        var seen = new HashSet<string>();
        var open = new Queue<(Use Use, string Way)>(
            ofPlanning.Where(use => use.From.Project is "Verification" or "Files").Select(use => (use, $"{use}"))
        );
        while (open.TryDequeue(out var next))
        {
            var used = next.Use.Used;
            var typeName = (used.ContainingType ?? used).Name;
            if (Place.Of(used)!.Folder is not ("" or "Text") && typeName is not ("Layout" or "Port" or "AreaSpan" or "DeckSpan"))
            {
                yield return next.Way;
            }
            else if (seen.Add($"{used}"))
            {
                byUser[$"{used}"].ToList().ForEach(use => open.Enqueue((use, $"{next.Way}, and {use}")));
            }
        }
    }

    /// <summary>Domain and the bridge's core have no I/O, clock, randomness, threads or Akka.</summary>
    public static IEnumerable<string> SideEffectsInDomain(IEnumerable<Use> uses) =>
        from use in uses
        where use.From is { Project: "Domain" } or { Project: "Vda5050", Folder: not "Hosting" } && HasSideEffects(use.Used)
        select $"{use}";

    private static bool HasSideEffects(ISymbol used)
    {
        var name = used is ITypeSymbol ? used.ToDisplayString() : $"{used.ContainingType?.ToDisplayString()}.{used.Name}";
        var library = used.ContainingAssembly?.Name.Split('.')[0];
        return library is not (null or "Product" or "System" or "Google") || SideEffect().IsMatch(name);
    }

    // HashCode is seeded anew in each process. Task and CancellationToken stand in the floor's interface, and start nothing.
    [GeneratedRegex(
        """
            ^System\.(IO|Net|Data|Timers|Console|Environment|TimeProvider|Random|HashCode|Security\.Cryptography\.RandomNumberGenerator
                |Diagnostics\.(Stopwatch|Process)|DateTime(Offset)?\.(Now|UtcNow|Today)|Guid\.(NewGuid|CreateVersion7)
                |Threading\.(Thread|ThreadPool|Timer|PeriodicTimer|Tasks\.(Parallel|Task\.(Run|Delay|Factory))))\b
            |^AreaActors\.Planning\.(Text\.TextFile|(Layout|Puzzle)\.Read)\b
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex SideEffect();
}
