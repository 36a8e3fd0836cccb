using System.Text.Json.Nodes;
using AreaActors.Planning.Text;

namespace AreaActors.Planning.Layouts;

/// <summary>Says how two layouts differ, by their keys in a file. It compares their written forms, so no key is overlooked.</summary>
internal static class LayoutChanges
{
    /// <summary>One line for each measure that differs, and for each list up to three: added, removed and changed.</summary>
    public static List<string> Between(Layout before, Layout after) =>
        [.. Compare("", JsonNode.Parse(before.ToJson()), JsonNode.Parse(after.ToJson()))];

    private static IEnumerable<string> Compare(string key, JsonNode? before, JsonNode? after) =>
        (before ?? after) switch
        {
            JsonObject => Keys(before)
                .Union(Keys(after))
                .SelectMany(member => Compare(key.Length == 0 ? member : $"{key}.{member}", before?[member], after?[member])),
            JsonArray => CompareLists(key, Items(before), Items(after)),
            _ => JsonNode.DeepEquals(before, after) ? [] : [$"{key}: {Shown(before)} becomes {Shown(after)}"],
        };

    private static IEnumerable<string> CompareLists(
        string key,
        Dictionary<string, string> before,
        Dictionary<string, string> after
    )
    {
        static string Both(string name, string place) => $"{name} {place}".TrimEnd();
        (string Verb, List<string> Items)[] kinds =
        [
            ("added", [.. after.Where(item => !before.ContainsKey(item.Key)).Select(item => Both(item.Key, item.Value))]),
            ("removed", [.. before.Where(item => !after.ContainsKey(item.Key)).Select(item => Both(item.Key, item.Value))]),
            (
                "changed",
                [
                    .. after
                        .Where(item => before.GetValueOrDefault(item.Key, item.Value) != item.Value)
                        .Select(item => $"{item.Key} from {before[item.Key]} to {item.Value}"),
                ]
            ),
        ];
        return kinds.Where(kind => kind.Items.Count > 0).Select(kind => $"{key} {kind.Verb}: {Wording.Some(kind.Items)}");
    }

    private static IEnumerable<string> Keys(JsonNode? node) => node?.AsObject().Select(member => member.Key) ?? [];

    /// <summary>The place of each item that has an id, by that id. Any other item is its own name.</summary>
    private static Dictionary<string, string> Items(JsonNode? list) =>
        (list?.AsArray() ?? [])
            .Select(item => item is JsonObject named && named["id"] is { } id ? ($"{id}", Place(item)) : (Place(item!), ""))
            .ToDictionary();

    private static string Place(JsonNode item) =>
        item is not JsonObject ? $"{item}"
        : item["fromX"] is { } fromX ? $"(columns {fromX} to {item["toX"]})"
        : $"({item["x"]},{item["y"]})";

    private static string Shown(JsonNode? value) =>
        value is null ? "the default"
        : value.GetValueKind() == System.Text.Json.JsonValueKind.String ? Wording.Quote($"{value}")
        : $"{value}";
}
