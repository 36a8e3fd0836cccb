using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace AreaActors.Planning.Grids;

/// <summary>
/// Keeps one copy of each table that never changes. Most areas of a large store are alike, and then share theirs in the cache.
/// </summary>
internal sealed class SharedTables
{
    private readonly ConcurrentDictionary<int[], int[]> tables = new(
        EqualityComparer<int[]>.Create(
            (first, second) => first.AsSpan().SequenceEqual(second),
            table =>
            {
                var hash = default(HashCode);
                hash.AddBytes(MemoryMarshal.AsBytes(table.AsSpan()));
                return hash.ToHashCode();
            }
        )
    );

    public int[] Share(int[] table) => tables.GetOrAdd(table, table);
}
