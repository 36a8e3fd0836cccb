using System.CommandLine;

namespace AreaActors.Cli;

/// <summary>Options whose values are the members of an enum.</summary>
internal static class EnumOptions
{
    /// <summary>Left alone, the parser also takes any number, and takes names with commas between as flags.</summary>
    public static Option<T> ByNameOnly<T>(this Option<T> option)
    {
        var members = typeof(T).GetElementType() ?? Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        return option.AcceptOnlyFromAmong([.. Enum.GetNames(members).Select(name => name.ToLowerInvariant())]);
    }
}
