using System.Text.Json;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Simulation.Faults;

/// <summary>What can be made to go wrong. On the command line, each is named in lower case with hyphens.</summary>
internal enum FaultKind
{
    Lose,
    Repeat,
    Delay,
    Reorder,
    Partition,
    OneWayPartition,
    CrashBeforeWrite,
    CrashDuringWrite,
    CrashAfterWrite,
    FalseWriteFailure,
    Pause,
    Slow,
    NoStart,
    Stall,
    Jam,

    // These never heal.
    BlockedForGood,
    DeadShuttle,
    NeverReported,
    AreaAway,
    WrongClock,
}

/// <summary>Reads and writes lists of fault kinds.</summary>
internal static class FaultKinds
{
    public static IReadOnlyList<FaultKind> All { get; } = Enum.GetValues<FaultKind>();

    public static IReadOnlyList<FaultKind> Healing { get; } = [.. All.Where(kind => kind < FaultKind.BlockedForGood)];

    public static IReadOnlyList<FaultKind> Lasting { get; } = [.. All.Except(Healing)];

    public static IReadOnlyList<FaultKind> Shuttles { get; } = [.. Healing.Where(kind => kind >= FaultKind.Slow)];

    private static readonly (string Name, IReadOnlyList<FaultKind> Kinds)[] Words =
    [
        ("all", Healing),
        ("none", []),
        ("messages", [.. All.Where(kind => kind < FaultKind.CrashBeforeWrite)]),
        ("crashes", [.. All.Where(kind => kind is >= FaultKind.CrashBeforeWrite and < FaultKind.Slow)]),
        ("shuttles", Shuttles),
        ("lasting", Lasting),
        .. All.Select(kind => (NameOf(kind), (IReadOnlyList<FaultKind>)[kind])),
    ];

    /// <summary>Every word that a list may hold.</summary>
    public static string Choices => string.Join(", ", Words.Select(word => word.Name));

    public static string NameOf(FaultKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    public static string NameOf(IReadOnlyList<FaultKind> kinds) =>
        kinds.SequenceEqual(All)
            ? "all,lasting"
            : Array.Find(Words, word => word.Kinds.SequenceEqual(kinds)).Name ?? string.Join(',', kinds.Select(NameOf));

    /// <summary>For a run that must finish.</summary>
    public static IReadOnlyList<FaultKind> ParseHealing(string list, string setting) =>
        Parse(list, setting) is var kinds && !kinds.Intersect(Lasting).Any()
            ? kinds
            : throw new BadInputException(
                $"{setting}: with a lasting fault the day cannot finish, so it has no figures. Use those with sweep."
            );

    public static IReadOnlyList<FaultKind> Parse(string list, string setting = "--faults") =>
        [
            .. list.Split(',', StringSplitOptions.TrimEntries)
                .SelectMany(name =>
                    Array.Find(Words, word => word.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Kinds
                    ?? throw new BadInputException(
                        $"{setting}: {Wording.Quote(name)} is no kind of fault. Choose from {Choices}."
                    )
                )
                .Distinct()
                .Order(),
        ];
}
