using System.Collections;
using System.Text;
using System.Text.Json;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using Microsoft.Extensions.Configuration;

namespace AreaActors.Web.Settings;

/// <summary>Gathers the settings. The command line wins over the environment, and that over the settings file.</summary>
internal static class ServerSettings
{
    public const string ApiKeyVariable = "AREAACTORS_API_KEY";
    public const string ReadKeyVariable = "AREAACTORS_READ_KEY";
    public const string FloorKeyVariable = "AREAACTORS_FLOOR_KEY";
    public const string DatabaseVariable = "AREAACTORS_DB";
    public const string SeedsKey = "ShuttleStore:Cluster:Seeds";

    private static readonly string[] Sections = [ServerOptions.Section, "ShuttleStore", "Kestrel"];

    private static readonly Dictionary<string, string> ShortNames = new()
    {
        ["ASPNETCORE_URLS"] = "Urls",
        [ApiKeyVariable] = "Server:ApiKey",
        [ReadKeyVariable] = "Server:ReadKey",
        [FloorKeyVariable] = "Server:FloorKey",
        [DatabaseVariable] = "ShuttleStore:Database",
    };

    public static IReadOnlyDictionary<string, string?> ProcessEnvironment =>
        Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value);

    public static IConfiguration Gather(
        string? file,
        IReadOnlyDictionary<string, string?> environment,
        IReadOnlyDictionary<string, string?> commandLine
    )
    {
        var variables = environment.Where(pair => !string.IsNullOrEmpty(pair.Value)).ToList();
        IEnumerable<KeyValuePair<string, string?>>[] layers =
        [
            file is null ? [] : ReadFile(file),
            variables
                .Select(pair => KeyValuePair.Create(pair.Key.Replace("__", ":", StringComparison.Ordinal), pair.Value))
                .Where(pair => IsSetting(pair.Key)),
            variables
                .Where(pair => ShortNames.ContainsKey(pair.Key))
                .Select(pair => KeyValuePair.Create(ShortNames[pair.Key], pair.Value)),
            commandLine,
        ];

        var merged = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (var layer in layers.Select(layer => layer.Where(pair => pair.Value is not null).ToList()))
        {
            // A later list of seeds replaces an earlier one, instead of being laid over it item by item.
            if (layer.Any(pair => IsSeed(pair.Key)))
            {
                merged.Keys.Where(IsSeed).ToList().ForEach(key => merged.Remove(key));
            }

            layer.ForEach(pair => merged[pair.Key] = pair.Value);
        }

        return new ConfigurationBuilder().AddInMemoryCollection(merged).Build();
    }

    /// <summary>Binds a section, and refuses a misspelt name or a value of the wrong kind.</summary>
    public static T Bind<T>(IConfiguration settings, string name)
        where T : new()
    {
        var section = settings.GetSection(name);
        CheckNames(section, typeof(T));
        try
        {
            return section.Get<T>() ?? new T();
        }
        catch (InvalidOperationException problem)
        {
            throw new BadInputException($"A setting has a value of the wrong kind. {problem.Message}", problem);
        }
    }

    /// <summary>Keeps out what other programs mean by variables such as SERVER or ENVIRONMENT.</summary>
    private static bool IsSetting(string key) =>
        key.Equals("Urls", StringComparison.OrdinalIgnoreCase)
        || key.StartsWith("OTEL_", StringComparison.Ordinal)
        || Sections.Any(section => key.StartsWith($"{section}:", StringComparison.OrdinalIgnoreCase));

    private static bool IsSeed(string key) => key.StartsWith(SeedsKey, StringComparison.OrdinalIgnoreCase);

    private static void CheckNames(IConfigurationSection section, Type type)
    {
        var properties = type.GetProperties()
            .Where(property => property.PropertyType != typeof(Layout))
            .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var child in section.GetChildren())
        {
            if (!properties.TryGetValue(child.Key, out var property))
            {
                throw new BadInputException(
                    $"There is no setting {Wording.Quote(child.Path)}. {Wording.Suggest(child.Key, properties.Keys)}"
                );
            }

            if (property.PropertyType.IsClass && property.PropertyType.Assembly == type.Assembly)
            {
                CheckNames(child, property.PropertyType);
            }

            // The binder would drop such a key, or print it in its error.
            if (
                property.PropertyType == typeof(Dictionary<string, string>)
                && (child.Value is not null || child.GetChildren().Any(named => named.GetChildren().Any()))
            )
            {
                throw new BadInputException($"{child.Path} takes one key for each name, as in {child.Path}:night-shift.");
            }
        }
    }

    private static List<KeyValuePair<string, string?>> ReadFile(string path)
    {
        using var json = new MemoryStream(Encoding.UTF8.GetBytes(TextFile.ReadText(path, limitMegabytes: 1)));
        try
        {
            var settings = new ConfigurationBuilder()
                .AddJsonStream(json)
                .Build()
                .AsEnumerable()
                .Where(pair => !string.IsNullOrEmpty(pair.Value))
                .ToList();
            return settings.Select(pair => pair.Key).FirstOrDefault(key => !IsSetting(key)) is { } stranger
                ? throw new BadInputException(
                    $"{path}: there is no setting {Wording.Quote(stranger)}. {Wording.Suggest(stranger.Split(':')[0], ["Urls", .. Sections])}"
                )
                : settings;
        }
        catch (JsonException problem)
        {
            throw Wording.Mistake(path, (int)(problem.LineNumber ?? 0) + 1, "this is not valid JSON.");
        }
        catch (FormatException problem)
        {
            throw new BadInputException($"{path}: {problem.Message}", problem);
        }
    }
}
