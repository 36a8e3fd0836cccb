using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace AreaActors.Verification.Judging;

/// <summary>Figures as JSON with camelCase keys.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Figures))]
internal sealed partial class FiguresJson : JsonSerializerContext
{
    /// <summary>The object, for a command to add keys of its own to.</summary>
    public static JsonObject ToObject(Figures figures) => JsonSerializer.SerializeToNode(figures, Default.Figures)!.AsObject();
}
