using AreaActors.Actors;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace AreaActors.Server.Hosting;

internal static class Telemetry
{
    /// <summary>Metrics are always there to scrape, and are sent somewhere only when an endpoint is named.</summary>
    public static void AddMetricsExport(this IServiceCollection services, IConfiguration settings) =>
        services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(settings["OTEL_SERVICE_NAME"] ?? "area-actors"))
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(ShuttleStoreServices.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime");
                metrics.AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0);
                if ((settings["OTEL_EXPORTER_OTLP_ENDPOINT"] ?? settings["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"]) is not null)
                {
                    metrics.AddOtlpExporter();
                }
            });
}
