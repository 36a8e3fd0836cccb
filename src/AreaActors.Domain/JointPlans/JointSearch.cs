using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.JointPlans;

/// <summary>What one area does next in a joint plan.</summary>
internal readonly record struct Leg(int Area, JointStep Step);

/// <summary>A joint plan: its legs in turn, and the areas from the first to the last that it touches.</summary>
internal sealed record JointPlan(Queue<Leg> Legs, int FirstArea, int LastArea);

/// <summary>Turns the areas' pictures into a joint plan.</summary>
internal static class JointSearch
{
    public const byte Closed = 0;
    public const byte Free = 1;
    public const byte Taken = 2;

    /// <summary>A plan for one of the asker's cut-off bags, or else for one of its stuck inputs. Null if there is none.</summary>
    /// <param name="layout">The store.</param>
    /// <param name="asker">The area whose work waits.</param>
    /// <param name="pictures">By area. One that is missing is a wall.</param>
    public static JointPlan? Find(Layout layout, int asker, IReadOnlyDictionary<int, AreaPicture> pictures)
    {
        if (!pictures.TryGetValue(asker, out var own))
        {
            return null;
        }

        byte At(Cell cell)
        {
            var area = layout.AreaAt(cell.X);
            var span = layout.Areas[area];
            return pictures.GetValueOrDefault(area)?.Cells[((cell.Y - 1) * (span.ToX - span.FromX + 1)) + cell.X - span.FromX]
                ?? Closed;
        }

        var first = pictures.Keys.Min();
        var board = new JointBoard(
            [.. Enumerable.Range(first, pictures.Keys.Max() - first + 1).Select(area => new AreaShape(layout, area))],
            cell => At(cell) != Closed,
            cell => At(cell) == Taken
        );
        var cutOff = own
            .CutOff.Chunk(2)
            .Select(
                (pair, i) => (Cell: new Cell(pair[0], pair[1]), Output: own.CutOffOutputs[i], Request: own.CutOffRequests[i])
            );
        foreach (var bags in cutOff.GroupBy(bag => bag.Output))
        {
            if (board.Retrieve(bags.Select(bag => bag.Cell), bags.Key == 0 ? "" : layout.Outputs[bags.Key - 1].Id) is { } wayOut)
            {
                var owed = bags.First(bag => bag.Cell == wayOut[^1].Origin);
                return Split(layout, asker, wayOut, (owed.Cell, owed.Request), load: null);
            }
        }

        foreach (var input in layout.InputsByArea[asker].Where(input => own.StuckInputs.Contains(input.Id)))
        {
            // A bag that already stands on the input is counted in its area's space.
            var mustLoad = board.IsFree(input.Cell);
            if (board.Store(input.Cell, area => pictures[area.Index].Space > 0 || (area.Index == asker && !mustLoad)) is { } push)
            {
                return Split(layout, asker, push, owed: default, mustLoad ? input : null);
            }
        }

        return null;
    }

    /// <summary>A leg is a run of steps in one area, and ends with the first that crosses a border.</summary>
    private static JointPlan Split(Layout layout, int asker, List<JointMove> moves, (Cell Origin, long Request) owed, Port? load)
    {
        var legs = new Queue<Leg>();
        Leg? open = null;
        Leg Begin(int area)
        {
            var leg = new Leg(area, new JointStep { Action = JointStep.Types.Kind.Run });
            legs.Enqueue(leg);
            return leg;
        }

        foreach (var (origin, from, to) in moves)
        {
            // The load comes as late as it can, so that a plan that breaks off leaves the bag in its queue.
            if (from == load?.Cell)
            {
                Begin(asker).Step.Input = load.Id;
                (open, load) = (null, null);
            }

            var area = layout.AreaAt(from.X);
            var leg =
                open is { } last && last.Area == area && last.Step.Steps.Count < 4 * JointPlanLimits.MostStepsInLeg
                    ? last
                    : Begin(area);
            leg.Step.Steps.Add([from.X, from.Y, to.X, to.Y]);
            leg.Step.Request = origin == owed.Origin ? owed.Request : 0;
            open = layout.AreaAt(to.X) == area ? leg : null;
        }

        int[] touched = [asker, .. moves.SelectMany(move => new[] { layout.AreaAt(move.From.X), layout.AreaAt(move.To.X) })];
        return new JointPlan(legs, touched.Min(), touched.Max());
    }
}
