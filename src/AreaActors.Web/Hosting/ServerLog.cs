using System.Globalization;
using AreaActors.Web.Settings;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace AreaActors.Web.Hosting;

/// <summary>Writes Serilog's events to standard error, as text or as one JSON object a line.</summary>
internal sealed class ServerLog(TextWriter writer, ITextFormatter formatter) : ILogEventSink
{
    // Values are quoted as in JSON, so that a bag's id cannot forge a line.
    private const string Template = "{Timestamp:HH:mm:ss} {Level:u3} {Message:j}{NewLine}{Exception}";

    private readonly Lock gate = new();

    public static Logger Create(ServerOptions options, TextWriter writer)
    {
        ITextFormatter formatter =
            options.LogFormat == LogFormat.Json
                ? new RenderedCompactJsonFormatter()
                : new MessageTemplateTextFormatter(Template, CultureInfo.InvariantCulture);
        return new LoggerConfiguration()
            .MinimumLevel.Is(options.LogLevel)
            .MinimumLevel.Override(
                "Microsoft",
                options.LogLevel > LogEventLevel.Warning ? options.LogLevel : LogEventLevel.Warning
            )
            .Filter.ByExcluding(IsFailedStart)
            .Enrich.FromLogContext()
            .WriteTo.Sink(new ServerLog(writer, formatter))
            .CreateLogger();
    }

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter(CultureInfo.InvariantCulture);
        formatter.Format(logEvent, line);
        lock (gate)
        {
            writer.Write(line.ToString());
        }
    }

    // The same failure is thrown to the command, which words it without a stack trace.
    private static bool IsFailedStart(LogEvent logEvent) => logEvent.MessageTemplate.Text == "Hosting failed to start";
}
