using System.Security.Claims;
using System.Text.Json;
using System.Text.Json.Serialization;
using AreaActors.Actors;
using AreaActors.Simulation;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace AreaActors.Server.Tests;

/// <summary>A vendor's own application, with its own JSON, errors and sign-in, that mounts a store at <c>/wms/store</c>.</summary>
internal static class WarehouseHost
{
    public static async Task<WebApplication> StartAsync(TempFolder folder)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseUpper;
            json.SerializerOptions.NumberHandling = JsonNumberHandling.WriteAsString;
        });
        builder.Services.AddProblemDetails(problems =>
            problems.CustomizeProblemDetails = problem => problem.ProblemDetails.Detail = "Ask the help desk."
        );
        builder.Services.AddDataProtection().PersistKeysToFileSystem(new DirectoryInfo(folder.PathOf("keys")));
        builder
            .Services.AddAuthorization()
            .AddAuthentication()
            .AddCookie(cookie =>
                cookie.Events.OnRedirectToLogin = challenge =>
                {
                    challenge.Response.StatusCode = StatusCodes.Status401Unauthorized;
                    return Task.CompletedTask;
                }
            );
        builder.Services.AddShuttleStore(store =>
        {
            (store.Database, store.LayoutFile) = (folder.PathOf("store.db"), Repository.LayoutPath("tiny"));
            (store.Speed, store.CallTimeout) = (200, TimeSpan.FromMinutes(1));
        });
        builder.Services.AddEmulatedFloor().AddShuttleStoreApi();

        var app = builder.Build();
        app.UseStatusCodePages();
        app.MapGet("/sign-in", async context =>
        {
            await context.SignInAsync(new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, "packer-3")], "test")));
            context.Response.Redirect("/wms/store");
        });
        app.MapPost("/wms/echo", (Parcel parcel) => parcel);
        app.MapGroup("/wms").MapShuttleStore("/store").RequireAuthorization();
        await app.StartAsync();
        return app;
    }

    private sealed record Parcel(int NetGrams, DayOfWeek Day, string? Note);
}
