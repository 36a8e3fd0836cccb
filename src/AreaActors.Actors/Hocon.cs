using System.Text.Json;
using Akka.Configuration;

namespace AreaActors.Actors;

/// <summary>
/// Akka's settings as text. Akka.Hosting's typed options will not do: they set up the host's one actor system before it starts,
/// while a store makes a system of its own, or adds its plugins to one that already runs.
/// </summary>
internal static class Hocon
{
    public static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    public static string NameOf(Type type) => Quoted($"{type.FullName}, {type.Assembly.GetName().Name}");

    public static Config Embedded(string name) => ConfigurationFactory.FromResource(name, typeof(Hocon).Assembly);
}
