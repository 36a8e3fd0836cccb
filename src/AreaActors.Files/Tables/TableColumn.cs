namespace AreaActors.Files.Tables;

/// <summary>A column that a reader wants. Headers match whatever their letter case, spaces, underscores and hyphens.</summary>
internal sealed class TableColumn(string name, params string[] otherNames)
{
    private readonly string[] keys = [KeyOf(name), .. otherNames.Select(KeyOf)];

    public string Name => name;

    /// <summary>The header is the first row that names every required column.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Holds numbers, dates or times. Such columns together show how the file writes decimals and dates.</summary>
    public bool IsMeasure { get; init; }

    /// <summary>A header or a keyword with letter case and separators evened out.</summary>
    public static string KeyOf(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>0 if the header is the column's own name, more for each later name, and -1 if it is none of them.</summary>
    public int RankOf(string header) => Array.IndexOf(keys, KeyOf(header));
}
