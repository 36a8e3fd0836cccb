using System.Globalization;

namespace AreaActors.Planning.Text;

/// <summary>Requests are numbered inside the store, and named R1, R2 and so on in answers and files.</summary>
internal static class RequestNames
{
    public static string Of(long number) => string.Create(CultureInfo.InvariantCulture, $"R{number}");

    /// <summary>Null unless the text is a request's name exactly as the store writes it.</summary>
    public static long? NumberOf(string name) =>
        name is ['R', not '0', ..]
        && long.TryParse(name.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
