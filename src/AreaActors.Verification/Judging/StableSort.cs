using System.Runtime.CompilerServices;

namespace AreaActors.Verification.Judging;

internal static class StableSort
{
    /// <summary>Sorts keys together with their rising indexes. Equal keys keep their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ByKey(Span<long> keys, Span<int> indexes)
    {
        // A trace is mostly written nearly in order, where insertion is quickest. The budget keeps other traces from taking
        // quadratic time.
        var budget = 24L * keys.Length;
        for (var i = 1; i < keys.Length && budget >= 0; i++)
        {
            var (key, index, place) = (keys[i], indexes[i], i);
            for (; place > 0 && keys[place - 1] > key; place--, budget--)
            {
                (keys[place], indexes[place]) = (keys[place - 1], indexes[place - 1]);
            }

            (keys[place], indexes[place]) = (key, index);
        }

        if (budget >= 0)
        {
            return;
        }

        keys.Sort(indexes);
        for (int start = 0, end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[start])
            {
                indexes[start..end].Sort();
                start = end;
            }
        }
    }
}
