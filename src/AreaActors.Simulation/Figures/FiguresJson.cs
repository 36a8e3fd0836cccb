using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace AreaActors.Simulation;

/// <summary>Figures as JSON with camelCase keys.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Figures))]
internal sealed partial class FiguresJson : JsonSerializerContext
{
    /// <summary>Writes one object on one line.</summary>
    public static void Write(TextWriter writer, Figures figures) => writer.WriteLine(JsonSerializer.Serialize(figures, Default.Figures));

    /// <summary>The object, for a command to add keys of its own to.</summary>
    public static JsonObject ToObject(Figures figures) => JsonSerializer.SerializeToNode(figures, Default.Figures)!.AsObject();
}
