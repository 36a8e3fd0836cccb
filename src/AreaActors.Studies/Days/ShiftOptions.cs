using AreaActors.Planning;

namespace AreaActors.Studies.Days;

/// <summary>What kind of warehouse shift to generate. What is null is fitted to the layout.</summary>
internal sealed record ShiftOptions
{
    public const int MostTotesInOrder = 100;

    private const int UsualTotesAnHourAtStation = 100;
    private const int UsualTotesOfSku = 3;

    /// <summary>For how long orders come, once the store is filled.</summary>
    public double Hours { get; init; } = 8;

    /// <summary>The share of the store's capacity that is filled first.</summary>
    public double Fill { get; init; } = 0.8;

    /// <summary>Totes asked for in an hour, over all stations. As many come back.</summary>
    public double? TotesAnHour { get; init; }

    /// <summary>The mean number of totes in an order.</summary>
    public int OrderSize { get; init; } = 6;

    public int? Skus { get; init; }

    /// <summary>The share of the totes asked for that are urgent single fetches.</summary>
    public double UrgentShare { get; init; } = 0.01;

    /// <summary>Whether the store chooses each tote's input.</summary>
    public bool AnyInput { get; init; }

    /// <summary>The seconds from one tote to the next at a port that is to keep up with ease.</summary>
    public static double EasyPace(double standSeconds) => Math.Max(9, 3 * standSeconds);

    public int StockOf(Layout layout) => Math.Max(1, (int)(Fill * layout.Capacity));

    public int SkusOf(Layout layout) => Skus ?? Math.Max(1, StockOf(layout) / UsualTotesOfSku);

    /// <summary>Unless it is given, no more than the ports pass with ease, nor than the whole stock in an hour.</summary>
    public double RateOf(Layout layout) =>
        TotesAnHour
        ?? Math.Min(
            Math.Min(StockOf(layout), layout.Inputs.Count * 3600 / EasyPace(layout.LoadSeconds)),
            layout.Outputs.Count * Math.Min(UsualTotesAnHourAtStation, 3600 / EasyPace(layout.UnloadSeconds))
        );

    public void Check(Layout layout)
    {
        const int MostHours = 24 * DayOptions.MaxDays;
        Require(Hours is > 0 and <= MostHours, $"The shift has {Hours} hours. Give more than 0, and at most {MostHours:N0}.");
        Require(Fill is > 0 and <= 1, $"The fill is {Fill}. Give more than 0 and at most 1, such as 0.8 for 80%.");
        Require(TotesAnHour is null or >= 1, $"The rate is {TotesAnHour} totes an hour. Give 1 or more.");
        Require(OrderSize is >= 1 and <= MostTotesInOrder, $"The order size is {OrderSize}. Give 1 to {MostTotesInOrder}.");
        Require(Skus is null or >= 1, $"The number of SKUs is {Skus}. Give 1 or more.");
        Require(UrgentShare is >= 0 and <= 1, $"The share of urgent totes is {UrgentShare}. Give 0 to 1, such as 0.05 for 5%.");
        Require(
            !AnyInput || layout.DeckCount == 1,
            "Each tote must come to the deck of its station, so the store cannot choose its input. Leave out --any-input."
        );
        var totes = StockOf(layout) + (RateOf(layout) * Hours);
        Require(
            totes <= DayOptions.MaxBagsInAll,
            $"That makes {totes:N0} totes, and the limit is {DayOptions.MaxBagsInAll:N0}. Lower the hours, the rate or the fill."
        );
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new BadInputException(message);
        }
    }
}
