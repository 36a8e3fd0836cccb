using System.Text;
using Microsoft.Extensions.Logging;

namespace AreaActors.Vda5050.Hosting;

/// <summary>What a bridge logs. As a writer, it takes the lines of the store's client.</summary>
internal sealed partial class BridgeLog(ILogger logger) : TextWriter
{
    public override Encoding Encoding => Encoding.UTF8;

    public override void WriteLine(string? value) => OfTheStore(value);

    [LoggerMessage(
        201,
        LogLevel.Information,
        "Another bridge has the floor, or had it within {Seconds} s. Waiting for its lease to end"
    )]
    public partial void WaitingForLease(int seconds);

    [LoggerMessage(202, LogLevel.Information, "Connected to {Broker}")]
    public partial void Connected(string broker);

    [LoggerMessage(203, LogLevel.Warning, "Waiting for the broker {Broker}: {Problem}")]
    public partial void WaitingForBroker(string broker, string problem);

    [LoggerMessage(204, LogLevel.Information, "Driving the {Vehicles} vehicles of {Layout}")]
    public partial void Driving(int vehicles, string layout);

    [LoggerMessage(205, LogLevel.Warning, "Ignored a message on {Topic} as {Verdict}. That makes {Count}")]
    public partial void Ignored(Verdict verdict, string topic, long count);

    [LoggerMessage(206, LogLevel.Warning, "Alarm: {Text}")]
    public partial void Alarmed(string text);

    [LoggerMessage(207, LogLevel.Warning, "Pausing area {Area}")]
    public partial void Pausing(string area);

    [LoggerMessage(208, LogLevel.Warning, "Vehicle {Vehicle} is written off by {By}")]
    public partial void WrittenOff(string vehicle, string by);

    [LoggerMessage(
        210,
        LogLevel.Warning,
        "The vehicle on {Topic} speaks another version of VDA 5050. This bridge speaks 2.0 and 2.1, and not 3.0"
    )]
    public partial void OtherVersion(string topic);

    [LoggerMessage(209, LogLevel.Warning, "{Line:l}")]
    private partial void OfTheStore(string? line);
}
