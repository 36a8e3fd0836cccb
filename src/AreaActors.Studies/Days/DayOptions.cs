using AreaActors.Planning;

namespace AreaActors.Studies.Days;

/// <summary>What kind of day to generate. Start from a preset and change it with <c>with</c>.</summary>
internal sealed record DayOptions
{
    /// <summary>The places of the store for which the presets are sized.</summary>
    public const int PaperCapacity = 1950;

    public const int MaxBagsInAll = 5_000_000;

    public const int MaxDays = 366;

    /// <summary>The paper's average-load day.</summary>
    public static DayOptions Average { get; } = new() { Bags = 4941, PeakStored = 595 };

    /// <summary>The paper's maximum-load day.</summary>
    public static DayOptions Peak { get; } =
        new()
        {
            Bags = 10040,
            PeakStored = 1939,
            MorningRush = 4.5,
            PortsNeeded = 4,
        };

    /// <summary>Bags a day.</summary>
    public required int Bags { get; init; }

    /// <summary>The most bags in the store at once. Stays are stretched to reach it; null leaves them as drawn.</summary>
    public int? PeakStored { get; init; }

    /// <summary>
    /// The inputs, and the outputs, that the busiest quarter of an hour should need at 5 s a bag.
    /// Days are drawn until one does, and if none does, the peak alone decides.
    /// </summary>
    public int? PortsNeeded { get; init; }

    public int Days { get; init; } = 1;

    /// <summary>How many times as many flights open at the top of the morning wave as on an average day's curve.</summary>
    public double MorningRush { get; init; } = 1;

    /// <summary>The share of flights that open later than their bags' <c>due</c> says.</summary>
    public double DelayedShare { get; init; } = 0.1;

    /// <summary>The share of bags that change to a later flight.</summary>
    public double RebookedShare { get; init; }

    /// <summary>The share of bags that are fetched singly before their flight opens.</summary>
    public double FetchedShare { get; init; }

    /// <summary>From the second day on, the share of the morning flights' bags that come the evening before.</summary>
    public double OvernightShare { get; init; } = 0.1;

    /// <summary>The same day with another number of bags, and a peak in proportion.</summary>
    public DayOptions WithBags(int bags) => Scaled(bags, Bags) with { Bags = bags };

    /// <summary>The day that loads a store of this capacity as this one loads the paper's.</summary>
    public DayOptions ScaledTo(int capacity) => Scaled(capacity, PaperCapacity);

    public void Check()
    {
        Require(Days is >= 1 and <= MaxDays, $"The number of days is {Days}. Give 1 to {MaxDays}.");
        Require(Bags >= 1, $"The number of bags is {Bags}. Give 1 or more.");
        Require(
            (long)Bags * Days <= MaxBagsInAll,
            $"That makes {(long)Bags * Days:N0} bags, and the limit is {MaxBagsInAll:N0}. Ask for fewer bags or days."
        );
        Require(
            PeakStored is null || (PeakStored >= 1 && PeakStored <= Bags),
            $"The peak is {PeakStored} bags. Give 1 to {Bags}, the bags of a day."
        );
        Require(MorningRush is >= 0 and <= 100, $"The morning rush is {MorningRush}. Give 0 to 100.");
        RequireShare("delayed flights", DelayedShare);
        RequireShare("rebooked bags", RebookedShare);
        RequireShare("fetched bags", FetchedShare);
        RequireShare("overnight bags", OvernightShare);
        Require(
            RebookedShare + FetchedShare <= 1,
            "A bag is rebooked or fetched, not both. Give shares that add up to 1 at most."
        );
    }

    private DayOptions Scaled(int numerator, int denominator)
    {
        int Scale(int value) => (int)Math.Clamp((long)value * numerator / denominator, 1, int.MaxValue);
        return numerator == denominator
            ? this
            : this with
            {
                Bags = Scale(Bags),
                PeakStored = PeakStored is { } peak ? Scale(peak) : null,
                PortsNeeded = null,
            };
    }

    private static void RequireShare(string what, double share) =>
        Require(share is >= 0 and <= 1, $"The share of {what} is {share}. Give 0 to 1, such as 0.05 for 5%.");

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new BadInputException(message);
        }
    }
}
