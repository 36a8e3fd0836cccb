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
}
