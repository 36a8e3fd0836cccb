using System.CommandLine;
using AreaActors.Planning;

namespace AreaActors.Cli.Options;

/// <summary>What the parser does not check by itself.</summary>
internal static class OptionChecks
{
    /// <summary>Whether the command line names the option. A default value does not count.</summary>
    public static bool IsGiven(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Gives back a value of the option that lies within the bounds, and refuses any other.</summary>
    public static T InRange<T>(this Option option, T value, T least, T most)
        where T : IComparable<T> =>
        value.CompareTo(least) >= 0 && value.CompareTo(most) <= 0
            ? value
            : throw new BadInputException($"{option.Name} is {value}. Give {least} to {most}.");

    /// <summary>
    /// For an enum. Left alone, the parser also takes any number, and takes names with commas between as flags.
    /// </summary>
    public static Option<T> ByNameOnly<T>(this Option<T> option)
    {
        var members = typeof(T).GetElementType() ?? Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        return option.AcceptOnlyFromAmong([.. Enum.GetNames(members).Select(name => name.ToLowerInvariant())]);
    }
}
