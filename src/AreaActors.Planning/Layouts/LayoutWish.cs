namespace AreaActors.Planning.Layouts;

/// <summary>The three kinds of Hütter, "More Shuttles, Less Cost", figure 8.</summary>
internal enum LayoutKind
{
    /// <summary>Inputs on the top row and outputs on the bottom row.</summary>
    Opposite,

    /// <summary>Inputs between the outputs, all on the bottom row.</summary>
    SameSide,

    /// <summary>Inputs opposite the outputs, and a road beside every storage cell.</summary>
    Roadmap,
}

/// <summary>What a layout is made from.</summary>
/// <param name="Kind">Where ports and lanes go.</param>
/// <param name="Capacity">The least number of bags to store, besides the reserves.</param>
/// <param name="Aspect">Columns for each row: 10 for the paper's 1:10.</param>
/// <param name="Inputs">The number of inputs.</param>
/// <param name="Outputs">The number of outputs.</param>
internal sealed record LayoutWish(LayoutKind Kind, int Capacity, double Aspect, int Inputs, int Outputs)
{
    public const int MostCapacity = 4_000_000;
    public const int MostPorts = 10_000;

    /// <summary>Null names it after its kind and aspect.</summary>
    public string? Name { get; init; }

    /// <summary>For a roadmap, a third lane row that sets the two storage rows beside the outputs apart.</summary>
    public bool BufferRoad { get; init; }

    public string KindName => Kind == LayoutKind.SameSide ? "same-side" : Kind.ToString().ToLowerInvariant();

    public void Check()
    {
        var mistake = this switch
        {
            { Capacity: < 1 or > MostCapacity } => $"The capacity is {Capacity}. Give 1 to {MostCapacity:N0}.",
            { Aspect: not (>= 0.1 and <= 100_000) } => $"The aspect is 1:{Aspect}. Give 1:0.1 to 1:100000.",
            { Inputs: < 1 or > MostPorts } => $"The number of inputs is {Inputs}. Give 1 to {MostPorts:N0}.",
            { Outputs: < 1 or > MostPorts } => $"The number of outputs is {Outputs}. Give 1 to {MostPorts:N0}.",
            { BufferRoad: true, Kind: not LayoutKind.Roadmap } =>
                "Only a roadmap has a buffer road. Leave it out, or change the kind.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new BadInputException(mistake);
        }
    }
}
