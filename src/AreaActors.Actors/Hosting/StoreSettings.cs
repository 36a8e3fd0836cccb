using AreaActors.Actors.Clustering;
using AreaActors.Actors.Databases;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using Microsoft.Extensions.Options;

namespace AreaActors.Actors.Hosting;

/// <summary><see cref="ShuttleStoreOptions"/>, checked and with their files read.</summary>
internal sealed record StoreSettings(
    Layout Layout,
    Database Database,
    MachineSettings Machines,
    double Speed,
    TimeSpan CallTimeout,
    TimeSpan? PruneHistoryAfter,
    bool UseHostActorSystem,
    ClusterSettings? Cluster,
    StoreFloor? ChangeFloorTo,
    bool IsDemo
)
{
    private const double LeastSpeed = 0.01;
    private const double MostSpeed = 10_000;
    private const double ResendWallMs = 1000;

    private static readonly TimeSpan Century = TimeSpan.FromDays(36_500);

    /// <exception cref="BadInputException">A setting is wrong.</exception>
    public static StoreSettings From(IOptions<ShuttleStoreOptions> bound)
    {
        ShuttleStoreOptions options;
        try
        {
            options = bound.Value;
        }
        catch (InvalidOperationException problem)
        {
            throw new BadInputException(
                $"The configuration section {ShuttleStoreOptions.Section} cannot be read: {problem.Message}",
                problem
            );
        }

        Require(Enum.IsDefined(options.Strategy), nameof(options.Strategy), options.Strategy, "Lean, Paper or Roadmap");
        Require(
            options.Speed is >= LeastSpeed and <= MostSpeed,
            nameof(options.Speed),
            options.Speed,
            $"a number from {LeastSpeed} to {MostSpeed}"
        );
        Require(options.MaxQueueLength > 0, nameof(options.MaxQueueLength), options.MaxQueueLength, "1 or more");
        RequireTime(options.Retention, Century, nameof(options.Retention), "a time such as 1.00:00:00 for a day");
        RequireTime(options.AlarmAfter, Century, nameof(options.AlarmAfter), "a time such as 00:05:00");
        RequireTime(options.ForgottenAfter, Century, nameof(options.ForgottenAfter), "a time such as 00:30:00");
        RequireTime(
            options.CallTimeout,
            TimeSpan.FromHours(1),
            nameof(options.CallTimeout),
            "a time up to an hour, such as 00:00:05"
        );
        if (options.PruneHistoryAfter is { } age)
        {
            RequireTime(
                age,
                Century,
                nameof(options.PruneHistoryAfter),
                "a time such as 30.00:00:00 for thirty days, or leave it out"
            );
        }

        var database = Database.Parse(options.Database);
        var cluster = ClusterSettings.From(options.Cluster);
        if (cluster is not null && options.UseHostActorSystem)
        {
            throw new BadInputException(
                "A cluster address is set together with UseHostActorSystem. Leave it out, and set up clustering on the host's actor system."
            );
        }

        var machines = new MachineSettings
        {
            Strategy = options.Strategy,
            ResendMs = (long)(ResendWallMs * options.Speed),
            RetentionMs = (long)Math.Ceiling(options.Retention.TotalMilliseconds * options.Speed),
            MaxQueueLength = options.MaxQueueLength,
            LongestWaitMs = (long)Math.Ceiling(options.AlarmAfter.TotalMilliseconds * options.Speed),
            ForgottenAfterMs = (long)Math.Ceiling(options.ForgottenAfter.TotalMilliseconds * options.Speed),
        };
        var layout = options.Layout
            ?? (string.IsNullOrEmpty(options.LayoutFile) ? Layout.Paper : Layout.Read(options.LayoutFile));
        Strategy.Check(options.Strategy, layout);
        return new StoreSettings(
            layout,
            database,
            machines,
            options.Speed,
            options.CallTimeout,
            options.PruneHistoryAfter,
            options.UseHostActorSystem,
            cluster,
            options.ChangeFloorTo,
            options.IsDemo
        );
    }

    /// <exception cref="BadInputException">The settings name another floor than the one that is registered.</exception>
    public FloorClaim ClaimOf(IFloor floor)
    {
        var kind = floor is IEmulatedFloor ? StoreFloor.Emulator : StoreFloor.External;
        var remedy = $"{kind}, which this host has, or leave it out";
        Require((ChangeFloorTo ?? kind) == kind, nameof(ChangeFloorTo), ChangeFloorTo, remedy);
        return new FloorClaim(kind == StoreFloor.Emulator, IsNamed: ChangeFloorTo is not null, IsDemo);
    }

    private static void RequireTime(TimeSpan time, TimeSpan longest, string name, string remedy) =>
        Require(time > TimeSpan.Zero && time <= longest, name, time, remedy);

    private static void Require(bool holds, string name, object? value, string remedy)
    {
        if (!holds)
        {
            throw new BadInputException($"{ShuttleStoreOptions.Section}:{name} is {value}. Give {remedy}.");
        }
    }
}
