using AreaActors.Domain.Protocol;
using Google.Protobuf;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// The first call and answer for each idempotency key. A large store has one for every bag and reads hardly any, so they are kept
/// encoded, which takes far less memory.
/// </summary>
internal sealed class RememberedKeys
{
    private readonly Dictionary<string, ByteString> byKey = [];
    private readonly Queue<(string Key, long TimeMs, ByteString Encoded)> byAge = new();

    public int Count => byKey.Count;

    public RememberedKey? Find(string key) =>
        byKey.TryGetValue(key, out var encoded) ? RememberedKey.Parser.ParseFrom(encoded) : null;

    public void Add(RememberedKey remembered) => Add(remembered, remembered.ToByteString());

    public bool HasAnyBefore(long timeMs) => byAge.TryPeek(out var oldest) && oldest.TimeMs < timeMs;

    public void Expire(long beforeMs)
    {
        while (HasAnyBefore(beforeMs))
        {
            // A key is remembered twice if its call was confirmed only on a repeat. The later answer counts.
            var (key, _, encoded) = byAge.Dequeue();
            if (ReferenceEquals(byKey[key], encoded))
            {
                byKey.Remove(key);
            }
        }
    }

    public IEnumerable<ByteString> Save() => byAge.Select(remembered => remembered.Encoded);

    public void Restore(CoordinatorSnapshot snapshot)
    {
        foreach (var encoded in snapshot.Keys.Select(remembered => remembered.ToByteString()).Concat(snapshot.EncodedKeys))
        {
            Add(RememberedKey.Parser.ParseFrom(encoded), encoded);
        }
    }

    private void Add(RememberedKey remembered, ByteString encoded) =>
        byAge.Enqueue((remembered.Call.Key, remembered.TimeMs, byKey[remembered.Call.Key] = encoded));
}
