using System.Text.Json;
using Akka.Configuration;

namespace AreaActors.Actors;

/// <summary>Akka's settings as text.</summary>
internal static class Hocon
{
    public static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    public static string NameOf(Type type) => Quoted($"{type.FullName}, {type.Assembly.GetName().Name}");

    public static Config Embedded(string name) => ConfigurationFactory.FromResource(name, typeof(Hocon).Assembly);
}
