using System.CommandLine;
using AreaActors.Actors.Databases;
using AreaActors.Planning;
using AreaActors.Web.Settings;

namespace AreaActors.Cli.Options;

/// <summary>The store that a command works on, which must exist.</summary>
internal static class DatabaseOption
{
    public static Option<string> Create() =>
        new("--db")
        {
            Description = $"The store: a SQLite file or a postgres:// URL. [default: ${ServerSettings.DatabaseVariable}]",
            HelpName = "DB",
        };

    public static Database Read(string? given) =>
        Database.Parse(
            given
                ?? Environment.GetEnvironmentVariable(ServerSettings.DatabaseVariable)
                ?? throw new BadInputException($"No store is named. Add --db, or set {ServerSettings.DatabaseVariable}.")
        );
}
