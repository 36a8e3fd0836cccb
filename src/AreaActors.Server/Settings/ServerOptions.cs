using AreaActors.Planning;
using Serilog.Events;

namespace AreaActors.Server.Settings;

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

    public FloorKind Floor { get; set; }

    public bool Demo { get; set; }

    public int MaxBodyBytes { get; set; } = 64 * 1024;

    public int MaxStreamClients { get; set; } = 100;

    /// <summary>Calls that are being answered at one time. The floor's and the streams are counted apart.</summary>
    public int MaxOpenCalls { get; set; } = 2000;

    public LogEventLevel LogLevel { get; set; } = LogEventLevel.Information;

    public LogFormat LogFormat { get; set; }

    public void Check()
    {
        Require(MaxBodyBytes >= 1024, "Server:MaxBodyBytes must be 1024 or more.");
        Require(MaxStreamClients >= 1, "Server:MaxStreamClients must be 1 or more.");
        Require(MaxOpenCalls >= 1, "Server:MaxOpenCalls must be 1 or more.");
        Require(Enum.IsDefined(Floor), "Server:Floor must be emulator or external.");
        Require(
            BearerKey.CanBeSent(ApiKey),
            $"{ServerSettings.ApiKeyVariable} may hold only ASCII letters, digits and punctuation."
        );
        Require(
            BearerKey.CanBeSent(FloorKey),
            $"{ServerSettings.FloorKeyVariable} may hold only ASCII letters, digits and punctuation."
        );
        Require(
            FloorKey is null || FloorKey != ApiKey,
            $"{ServerSettings.FloorKeyVariable} is the same as {ServerSettings.ApiKeyVariable}. Give the floor a key of its own."
        );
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
