using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace AreaActors.Web.Hosting;

internal static class Telemetry
{
    /// <summary>Metrics are always there to scrape. They and traces are sent somewhere only when an endpoint is named.</summary>
    public static void AddMetricsExport(this IServiceCollection services, IConfiguration settings, string meterName)
    {
        var telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(settings["OTEL_SERVICE_NAME"] ?? "area-actors"))
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(meterName, "Microsoft.AspNetCore.Hosting", "System.Runtime");
                metrics.AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0);
                if ((settings["OTEL_EXPORTER_OTLP_ENDPOINT"] ?? settings["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"]) is not null)
                {
                    metrics.AddOtlpExporter();
                }
            });
        if ((settings["OTEL_EXPORTER_OTLP_ENDPOINT"] ?? settings["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"]) is not null)
        {
            // The web server's span reads the traceparent header, and is the parent of the store's.
            telemetry.WithTracing(traces =>
                traces.AddSource("AreaActors", "Microsoft.AspNetCore").AddOtlpExporter()
            );
        }
    }
}
