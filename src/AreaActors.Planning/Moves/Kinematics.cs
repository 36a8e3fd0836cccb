namespace AreaActors.Planning.Moves;

/// <summary>The fastest straight move from rest to rest: speed up, cruise if there is space, brake.</summary>
internal readonly struct Kinematics
{
    private readonly int steps;
    private readonly double pitchMetres;
    private readonly double acceleration;
    private readonly double topSpeed;

    public Kinematics(Layout layout, Cell from, Cell to)
    {
        steps = from.StepsTo(to);
        pitchMetres = from.X != to.X ? layout.CellWidthMetres : layout.CellDepthMetres;
        acceleration = layout.Acceleration;
        topSpeed = Math.Min(layout.MaxSpeed, Math.Sqrt(steps * pitchMetres * acceleration));
    }

    public double Seconds => (steps * pitchMetres / topSpeed) + (topSpeed / acceleration);

    /// <summary>When the shuttle has covered so many steps, and so has wholly left the cell before.</summary>
    public double SecondsToCover(int covered)
    {
        var (done, left) = (covered * pitchMetres, (steps - covered) * pitchMetres);
        var rampMetres = topSpeed * topSpeed / acceleration / 2;
        return done <= rampMetres ? Math.Sqrt(2 * done / acceleration)
            : left <= rampMetres ? Seconds - Math.Sqrt(2 * left / acceleration)
            : (topSpeed / acceleration) + ((done - rampMetres) / topSpeed);
    }
}
