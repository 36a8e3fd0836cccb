using System.Text.Json;
using System.Text.Json.Serialization;
using AreaActors.Planning;

namespace AreaActors.Web.Http;

/// <summary>How bodies are read and written.</summary>
internal static class WireJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions json)
    {
        json.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.AllowDuplicateProperties = false;

        // A misspelt "count" must not quietly ask for the whole flight.
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return json;
    }

    public static int[] ToPair(this Cell cell) => [cell.X, cell.Y];

    public static string? OrNull(this string text) => text.Length > 0 ? text : null;
}
