namespace AreaActors.Vda5050.Tests;

/// <summary>How a vehicle uses the freedoms of VDA 5050 2.1.0. The numbers are the standard's sections.</summary>
internal sealed record Habits
{
    /// <summary>How long it takes over each order message, at most (6.6.2).</summary>
    public int AcceptMs { get; init; }

    /// <summary>While it is halted or lost, it leaves orders unread. Otherwise it rejects them.</summary>
    public bool PutsOrdersOff { get; init; }

    /// <summary>It sends a state only on events and every 30 s (6.10).</summary>
    public bool IgnoresRequests { get; init; }

    /// <summary>The key of the reference in its rejections: <c>orderId</c>, <c>topic</c>, or none that the bridge knows (7.1).</summary>
    public string? Reference { get; init; } = "orderId";

    /// <summary>A rejection replaces the one before, and may look just the same.</summary>
    public bool KeepsOneWarning { get; init; }

    /// <summary>When cancelled, it drives on to the next node (6.6.3).</summary>
    public bool StopsOnlyOnNodes { get; init; }

    /// <summary>Manual mode clears the order's id too.</summary>
    public bool ForgetsInManual { get; init; }

    /// <summary>It counts its last node as reached a moment before it stands still (6.10.2).</summary>
    public bool BrakesLate { get; init; }

    /// <summary>It leaves <c>loads</c> out of its state (6.10.6).</summary>
    public bool CannotTellLoad { get; init; }

    /// <summary>How far off its reported position is, along x and along y.</summary>
    public double OffsetMetres { get; init; }

    /// <summary>Null if it has no factsheet (6.15).</summary>
    public int? MostNodes { get; init; }

    public int OrderIntervalMs { get; init; }

    public static Habits Draw(Random random)
    {
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        return new Habits
        {
            AcceptMs = OneOf(0, 0, 0, 1000, 4000, 12_000),
            PutsOrdersOff = OneOf(true, false),
            IgnoresRequests = OneOf(true, false, false, false),
            Reference = OneOf("orderId", "topic", null),
            KeepsOneWarning = OneOf(true, false),
            StopsOnlyOnNodes = OneOf(true, false),
            ForgetsInManual = OneOf(true, false),
            BrakesLate = OneOf(true, false),
            CannotTellLoad = OneOf(true, false, false),
            OffsetMetres = OneOf(0, 0.04, -0.04),
            MostNodes = OneOf<int?>(null, 3, 5, 100, 100),
            OrderIntervalMs = OneOf(0, 0, 1000),
        };
    }
}
