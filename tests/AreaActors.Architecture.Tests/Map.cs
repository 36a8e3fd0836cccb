namespace AreaActors.Architecture.Tests;

/// <summary>Reads the text of <see cref="ArchitectureTests"/>' map, and says what it allows.</summary>
internal sealed class Map
{
    private const string TopLevel = "top";

    private readonly Dictionary<string, string[]> allowed = [];

    public Map(string text)
    {
        var project = "";
        foreach (var line in text.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            var words = line.Split([' ', ':', '\r'], StringSplitOptions.RemoveEmptyEntries);
            var isFolder = line[0] == ' ';
            project = isFolder ? project : words[0];
            var prefix = isFolder ? $"{project}/" : "";
            var notAbove = words[1..].Where(word => word[0] != '!' && !allowed.ContainsKey(prefix + word));
            Mistakes.AddRange(notAbove.Select(word => $"{prefix}{words[0]} names {word}, which is not above it"));
            allowed.Add(prefix + words[0], [.. words[1..].Select(word => prefix + word.TrimStart('!'))]);
        }
    }

    /// <summary>Lines that name what is not above them. Without these and without a '!', there is no cycle.</summary>
    public List<string> Mistakes { get; } = [];

    public IEnumerable<string> Folders => allowed.Keys.Where(name => name.Contains('/', StringComparison.Ordinal));

    /// <summary>The map's name for a place. A subfolder that has no line of its own is part of its parent.</summary>
    public string NameOf(Place place)
    {
        var name = $"{place.Project}/{(place.Folder.Length == 0 ? TopLevel : place.Folder)}";
        while (!allowed.ContainsKey(name) && name.AsSpan().Count('/') > 1)
        {
            name = name[..name.LastIndexOf('/')];
        }

        return name;
    }

    /// <summary>One line for each pair of folders or projects that the map does not allow, with the first use.</summary>
    public IEnumerable<string> Breaches(IEnumerable<Use> uses) =>
        from use in uses
        let to = Place.Of(use.Used)
        where to is not null
        let pair = use.From.Project == to.Project ? (NameOf(use.From), NameOf(to)) : (use.From.Project, to.Project)
        where pair.Item1 != pair.Item2 && !allowed.GetValueOrDefault(pair.Item1, []).Contains(pair.Item2)
        group use by pair into breach
        select $"{breach.Key.Item1} may not use {breach.Key.Item2}: {breach.First()}";
}
