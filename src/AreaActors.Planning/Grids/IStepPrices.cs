namespace AreaActors.Planning.Grids;

/// <summary>What a search pays. Implemented by structs, so that each search is compiled for its prices.</summary>
internal interface IStepPrices
{
    /// <summary>Neither a step nor a landing may be made at this price.</summary>
    const int Forbidden = -1;

    /// <summary>The price, above zero, of a shuttle's step between two open cells.</summary>
    int Step(int from, int to);

    /// <summary>The price, zero or more, of filling a free cell.</summary>
    int Landing(int cell);
}

/// <summary>The paper's unit cost: every step costs one, and any storage cell may be filled.</summary>
internal readonly struct UnitPrices(Grid grid) : IStepPrices
{
    public int Step(int from, int to) => 1;

    public int Landing(int cell) => grid.IsStorage(cell) ? 0 : IStepPrices.Forbidden;
}
