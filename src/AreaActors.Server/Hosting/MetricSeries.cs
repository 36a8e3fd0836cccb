using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Planning;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace AreaActors.Server.Hosting;

internal static class MetricSeries
{
    // OpenTelemetry folds a metric's series beyond 2,000 into one. The observed metrics have a series for each area or input.
    public static void KeepEverySeries(this IServiceCollection services) =>
        services.ConfigureOpenTelemetryMeterProvider(
            (provider, metrics) => KeepEverySeries(metrics, provider.GetRequiredService<IStoreNode>().Layout)
        );

    private static void KeepEverySeries(MeterProviderBuilder metrics, Layout layout) =>
        metrics.AddView(instrument =>
            instrument is { IsObservable: true, Meter.Name: ShuttleStoreServices.MeterName }
                ? new MetricStreamConfiguration
                {
                    CardinalityLimit = Math.Max(layout.Areas.Count, layout.Inputs.Count) + Enum.GetValues<AlarmKind>().Length,
                }
                : null
        );
}
