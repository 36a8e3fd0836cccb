using System.Net;
using System.Net.Http.Json;
using AreaActors.Actors;
using AreaActors.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace AreaActors.Server.Tests;

public sealed class RigMountTests
{
    [Fact]
    public async Task A_hosts_mounted_routes_answer_from_a_test_rig()
    {
        var rig = new TestRig();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddShuttleStore().AddShuttleStoreApi().UseTestRig(rig);
        await using var app = builder.Build();
        app.MapShuttleStore("/store");
        await app.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };

        rig.LoseNextAnswer();
        using var lost = await http.PostAsJsonAsync(
            "/store/v1/bags",
            new
            {
                id = "B",
                flight = "F",
                input = "I1",
            }
        );
        await rig.RunUntilIdleAsync();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, lost.StatusCode);
        Assert.Contains("\"state\":\"stored\"", await http.GetStringAsync("/store/v1/bags/B"));
        await app.StopAsync();
    }

    [Fact]
    public async Task A_mount_that_the_host_has_not_guarded_refuses_callers_from_other_machines()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddShuttleStore().AddShuttleStoreApi().UseTestRig(new TestRig());
        await using var app = builder.Build();

        // Every call seems to come from an address that is kept for examples.
        app.Use(next => context =>
        {
            context.Connection.RemoteIpAddress = IPAddress.Parse("192.0.2.1");
            return next(context);
        });
        app.MapShuttleStore("/forgotten");
        app.MapShuttleStore("/open").AllowAnonymous();
        await app.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };

        using var refused = await http.GetAsync("/forgotten/v1/status");

        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);
        Assert.Contains("RequireAuthorization", await refused.Content.ReadAsStringAsync());
        Assert.Contains("\"stored\":0", await http.GetStringAsync("/open/v1/status"));
        await app.StopAsync();
    }
}
