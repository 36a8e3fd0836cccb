using AreaActors.Planning;
using AreaActors.Web.Access;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Serilog;

namespace AreaActors.Web.Hosting;

/// <summary>What every command that listens has: its addresses, its log and its metrics.</summary>
internal static partial class WebServer
{
    public static WebApplicationBuilder CreateBuilder(IConfiguration settings, ServerOptions options, ListenAddresses addresses)
    {
        // The empty builder reads no file and no variable by itself, so nothing can add an address that was not checked.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions
            {
                ApplicationName = typeof(WebServer).Assembly.GetName().Name,
                ContentRootPath = Directory.GetCurrentDirectory(),
            }
        );
        builder.Configuration.AddConfiguration(settings);
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Configure(settings.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = options.MaxBodyBytes;
        });
        builder.WebHost.UseUrls([.. addresses.Urls]).PreferHostingUrls(addresses.Urls.Count > 0);
        builder.Services.AddSingleton(options);
        return builder;
    }

    public static void AddLogAndMetrics(
        this IServiceCollection services,
        IConfiguration settings,
        ServerOptions options,
        TextWriter log,
        string meterName
    )
    {
        services.AddSerilog(ServerLog.Create(options, log), dispose: true);
        services.AddMetricsExport(settings, meterName);
    }

    /// <exception cref="BadInputException">An address cannot be had.</exception>
    public static async Task StartAsync(WebApplication app, ListenAddresses addresses, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception problem)
        {
            // A host that has not started cannot be stopped. Disposing of it ends what did start.
            await app.DisposeAsync();
            if (addresses.Explain(problem) is { } explained)
            {
                throw explained;
            }

            throw;
        }

        foreach (var url in app.Urls)
        {
            LogListening(app.Logger, url);
        }
    }

    [LoggerMessage(LogLevel.Information, "Listening on {Url:l}")]
    private static partial void LogListening(Microsoft.Extensions.Logging.ILogger logger, string url);
}
