using AreaActors.Planning;
using AreaActors.Planning.Text;
using Serilog.Events;

namespace AreaActors.Web.Settings;

internal enum FloorKind
{
    Emulator,
    External,
}

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>The server's own settings. Not a record, so that printing it never shows a key.</summary>
internal sealed class ServerOptions
{
    public const string Section = "Server";

    private const int LongestName = 64;

    /// <summary>The journal's names for the API key, the read key and the store itself.</summary>
    private static readonly string[] TakenNames = ["api", "read", "store"];

    public string? ApiKey
    {
        get;
        set => field = Trimmed(value);
    }

    public string? FloorKey
    {
        get;
        set => field = Trimmed(value);
    }

    public string? ReadKey
    {
        get;
        set => field = Trimmed(value);
    }

    /// <summary>Keys that do all that the API key does, by the name under which their changes are journalled.</summary>
    public Dictionary<string, string> Keys { get; } = [];

    public FloorKind Floor { get; set; }

    public bool Demo { get; set; }

    /// <summary>
    /// The kinds of fault to inject, for a host's tests. While it is null, the routes for scripted faults do not exist.
    /// </summary>
    public string? Faults { get; set; }

    public long? Seed { get; set; }

    public int MaxBodyBytes { get; set; } = 64 * 1024;

    public int MaxStreamClients { get; set; } = 100;

    /// <summary>Calls that are being answered at one time. The floor's and the streams are counted apart.</summary>
    public int MaxOpenCalls { get; set; } = 2000;

    public LogEventLevel LogLevel { get; set; } = LogEventLevel.Information;

    public LogFormat LogFormat { get; set; }

    /// <summary>Every key but the floor's.</summary>
    public IEnumerable<CallerKey> CallerKeys()
    {
        if (ApiKey is not null)
        {
            yield return new CallerKey(ServerSettings.ApiKeyVariable, ApiKey, "api", mayChange: true);
        }

        if (ReadKey is not null)
        {
            yield return new CallerKey(ServerSettings.ReadKeyVariable, ReadKey, "read", mayChange: false);
        }

        foreach (var (name, key) in Keys)
        {
            yield return new CallerKey($"Server:Keys:{Wording.Printable(name)}", Trimmed(key) ?? "", name, mayChange: true);
        }
    }

    public void Check()
    {
        Require(MaxBodyBytes >= 1024, "Server:MaxBodyBytes must be 1024 or more.");
        Require(MaxStreamClients >= 1, "Server:MaxStreamClients must be 1 or more.");
        Require(MaxOpenCalls >= 1, "Server:MaxOpenCalls must be 1 or more.");
        Require(Enum.IsDefined(Floor), "Server:Floor must be emulator or external.");
        Require(
            Faults is null || Floor == FloorKind.Emulator,
            "--faults is for the emulator, and never for real shuttles. Leave it out, or leave out --floor external."
        );
        Require(
            Seed is null || Faults is not null,
            "--seed seeds the faults. Add --faults, or leave it out. A cluster's list is --seeds."
        );
        foreach (var name in Keys.Keys)
        {
            Require(
                name.Length is > 0 and <= LongestName
                    && name.All(letter => char.IsLetterOrDigit(letter) || "-_.@".Contains(letter, StringComparison.Ordinal))
                    && !TakenNames.Contains(name, StringComparer.OrdinalIgnoreCase),
                $"A key under Server:Keys is named {Wording.Quote(name)}. Use up to {LongestName} letters, digits and -_.@, and none of {string.Join(", ", TakenNames)}."
            );
        }

        var settingByKey = new Dictionary<string, string>();
        var keys = CallerKeys().Select(each => (each.Setting, each.Key));
        foreach (var (setting, key) in FloorKey is null ? keys : keys.Append((ServerSettings.FloorKeyVariable, FloorKey)))
        {
            Require(key.Length > 0, $"{setting} is empty. Give it a key, or leave it out.");
            Require(BearerKey.CanBeSent(key), $"{setting} may hold only ASCII letters, digits and punctuation.");
            Require(
                settingByKey.TryAdd(key, setting),
                $"{setting} is the same as {settingByKey[key]}. Give each a key of its own."
            );
        }
    }

    private static string? Trimmed(string? key) => string.IsNullOrWhiteSpace(key) ? null : key.Trim();

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new BadInputException(message);
        }
    }
}
