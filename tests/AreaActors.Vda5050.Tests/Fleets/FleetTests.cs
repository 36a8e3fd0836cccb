using System.Text;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Hosting;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Tests;

public sealed class FleetTests
{
    public static TheoryData<string> Layouts =>
        [.. Directory.GetFiles(Repository.PathOf("config/layouts")).Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_fleet_for_a_full_store_reads_back_and_every_bay_is_reached_step_by_step_outside_the_grid(string name)
    {
        var layout = Layout.Read(Repository.LayoutPath(name));
        var made = FleetMaker.Make(layout, layout.Capacity + 50);

        var fleet = Parse(FleetFile.ToJson(made));
        var site = FleetFile.SiteFor(fleet, layout, "fleet.json");

        Assert.Equal(made.Vehicles, fleet.Vehicles);
        Assert.Equal(made, fleet with { Vehicles = made.Vehicles, OptionalFields = made.OptionalFields });
        Assert.Equal(made.OptionalFields, fleet.OptionalFields);
        Assert.Equal(layout.Capacity + 50, fleet.Vehicles.DistinctBy(vehicle => vehicle.Start!.Position).Count());
        foreach (var loop in site.Loops)
        {
            var start = loop.ByKind[BayKind.Parking].Last().Spots[^1];
            Assert.All(loop.Bays.Where(bay => bay != loop.BayAt(start)), bay =>
            {
                Spot[] way = [start, .. loop.WayFrom(start, bay)];
                Assert.Equal(bay.Spots[^1], site.FindNode(site.NodeId(way[^1])));
                Assert.True(
                    way.Zip(way.Skip(1), (from, to) => from.Cell.StepsTo(to.Cell) == 1 && !site.IsOnGrid(to))
                        .All(isStep => isStep)
                );
            });
        }
    }

    [Theory]
    [InlineData("\"lowCharge\"", "\"lowcharge\"", "line 7", "lowCharge")]
    [InlineData("\"lowCharge\": 30", "\"lowCharge\": 90", "line 7", "below")]
    [InlineData("2.0.0", "3.0.0", "line 3", "2.0.0 or 2.1.0")]
    [InlineData("maxSpeed", "topSpeed", "line 4", "rotationAllowed")]
    [InlineData("\"actions\"", "\"action\"", "line 5", "actions or instantActions")]
    [InlineData("S0002", "S0001", "line 15", "line 14 has the serial number S0001 too")]
    [InlineData("S0002", "S/2", "line 15", "none of / + # $")]
    [InlineData("loop1.6_0", "loop1.7_0", "S0001", "vda5050 init")]
    [InlineData("\"parkingDepth\": 2", "\"parkingDepth\": 1", "of the 30 vehicles", "parkingDepth")]
    [InlineData("\"chargers\": 1", "\"chargers\": 99", "chargers", "at most")]
    [InlineData("0.05", "0.5", "allowedDeviation", "at most 0.2")]
    public void A_mistake_in_a_fleet_file_is_named_with_its_remedy(string right, string wrong, string where, string remedy)
    {
        var json = FleetFile.ToJson(FleetMaker.Make(Plant.Small, 30)).Replace(right, wrong, StringComparison.Ordinal);

        var message = Assert.Throws<BadInputException>(() => FleetFile.SiteFor(Parse(json), Plant.Small, "fleet.json")).Message;

        Assert.All(["fleet.json", where, remedy], words => Assert.Contains(words, message));
    }

    [Theory]
    [InlineData("http://127.0.0.1", null, "--broker must be")]
    [InlineData("mqtt://broker.example", null, "--broker-allow-unencrypted")]
    [InlineData("mqtts://me:secret@broker.example", null, Broker.PasswordVariable)]
    [InlineData("mqtts://broker.example", "secret", "needs a user")]
    public void An_unsafe_broker_address_is_refused_before_any_connection_and_no_password_is_shown(
        string url,
        string? password,
        string remedy
    )
    {
        var message = Assert.Throws<BadInputException>(() => new Broker(url, password, null, allowsUnencrypted: false)).Message;

        Assert.Contains(remedy, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void Beyond_loopback_a_broker_needs_TLS_or_the_word_to_do_without()
    {
        Assert.Equal("mqtts://broker.example:8883", new Broker("mqtts://me@broker.example", "secret", null, false).Address);
        Assert.Equal(
            "mqtt://broker.example:1883",
            new Broker("mqtt://broker.example", null, null, allowsUnencrypted: true).Address
        );
        Assert.Equal("mqtt://[::1]:1884", new Broker("mqtt://[::1]:1884", null, null, false).Address);
    }

    private static Fleet Parse(string json) => FleetFile.Parse(Encoding.UTF8.GetBytes(json), "fleet.json");
}
