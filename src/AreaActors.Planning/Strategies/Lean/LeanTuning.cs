namespace AreaActors.Planning;

internal sealed record LeanTuning
{
    public static LeanTuning Default { get; } = new();

    public double Toward { get; init; } = 0.4;
    public double LaneStep { get; init; } = 0.1;
    public double Sorting { get; init; }
    public double Ahead { get; init; } = 3;
    public double Bags { get; init; } = 4;
    public double Roads { get; init; } = 2;
    public double Rider { get; init; } = 2;
    public double Age { get; init; } = 1;
    public double FarPull { get; init; }
    public double FarScale { get; init; } = 1;
    public double FarPower { get; init; } = 1;
    public double FarOffset { get; init; }
    public double Aisle { get; init; }
    public double AisleWidth { get; init; } = 1;
    public double AisleRows { get; init; }
    public double Fill { get; init; } = 10;
    public double FillPower { get; init; } = 1;
    public double Cross { get; init; }
    public double Delay { get; init; } = 0.01;
    public double StoreToward { get; init; } = 0.02;
    public double StoreSorting { get; init; }
    public double Near { get; init; }
    public double ClearAisle { get; init; }
    public double Compete { get; init; } = 1;
}
