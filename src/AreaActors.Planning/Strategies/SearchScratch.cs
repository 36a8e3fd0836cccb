using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Strategies.Lean;

namespace AreaActors.Planning.Strategies;

/// <summary>
/// The working arrays of a search, which hold nothing from one search to the next. All areas of one size that plan on a thread
/// share them, so they stay in the cache however many areas there are. Never keep one beyond a call.
/// </summary>
internal sealed class SearchScratch(int cells)
{
    [ThreadStatic]
    private static Dictionary<int, SearchScratch>? bySize;

    public PushSearch Search { get; } = new(cells);

    public Clearing Clearing { get; } = new(cells);

    public CellPrices[] Prices => field ??= new CellPrices[cells];

    public RoadChooser.Tables Roads => field ??= new(cells);

    public static SearchScratch For(Grid grid)
    {
        bySize ??= [];
        return bySize.TryGetValue(grid.Size, out var scratch) ? scratch : bySize[grid.Size] = new SearchScratch(grid.Size);
    }
}
