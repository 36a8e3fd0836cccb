using AreaActors.Planning;

namespace AreaActors.Simulation;

/// <summary>The store of a test that names none: that of config/layouts/tiny.json.</summary>
internal static class SmallStore
{
    public static Layout Layout { get; } =
        new LayoutBuilder
        {
            Name = "tiny",
            Width = 11,
            Height = 4,
            Areas = [new("A1", 1, 6), new("A2", 7, 11)],
            Inputs = [new("I1", new Cell(6, 1))],
            Outputs = [new("O1", new Cell(3, 1)), new("O2", new Cell(9, 1))],
            LaneRows = [1],
            LaneColumns = [6],
        }.Build();
}
