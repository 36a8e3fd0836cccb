using System.Text.RegularExpressions;

namespace AreaActors.Planning.Text;

/// <summary>
/// Finds ids that a spreadsheet has damaged or a file cannot keep. Files and calls both refuse them, so exports can be read back.
/// </summary>
internal static partial class MangledIds
{
    /// <summary>The rest of a sentence about the id, or null if it is sound.</summary>
    public static string? Explain(string id) =>
        id.Contains('+', StringComparison.Ordinal) && RoundedNumber().IsMatch(id)
            ? "is a number that a spreadsheet has rounded to scientific notation, so digits are lost. Import the column as text, and save again."
        : id is "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!" or "#NUM!"
            ? "is a spreadsheet's error. Repair the formula, and save again."
        : id.AsSpan().Trim().Length < id.Length ? "begins or ends with a space. Trim it."
        : id.AsSpan().ContainsAny('\r', '\0')
            ? "holds a carriage return or a NUL character, which a workload file cannot keep. Take it out."
        : null;

    [GeneratedRegex(@"^[0-9]+([.,][0-9]+)?[Ee]\+[0-9]+$")]
    private static partial Regex RoundedNumber();
}
