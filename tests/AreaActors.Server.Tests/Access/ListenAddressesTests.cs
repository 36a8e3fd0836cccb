using AreaActors.Planning;
using AreaActors.Web.Access;
using AreaActors.Web.Settings;

namespace AreaActors.Server.Tests;

/// <summary>These only read addresses. Nothing is opened.</summary>
public sealed class ListenAddressesTests
{
    [Theory]
    [InlineData("Urls", "http://0.0.0.0:5080")]
    [InlineData("URLS", "http://[::]:5080")]
    [InlineData("ASPNETCORE_URLS", "http://*:5080")]
    [InlineData("ASPNETCORE_URLS", "http://127.0.0.1:5080;http://+:5081")]
    [InlineData("Urls", "http://store.example:5080")]
    [InlineData("Kestrel__Endpoints__Web__Url", "http://192.0.2.1:5080")]
    public void Beyond_loopback_needs_a_key_however_the_address_is_given(string variable, string url)
    {
        Assert.Contains(
            "AREAACTORS_API_KEY",
            Assert.Throws<BadInputException>(() => Read(variable, url, new() { ApiKey = " " })).Message
        );
        Assert.Contains(
            "AREAACTORS_FLOOR_KEY",
            Assert
                .Throws<BadInputException>(() => Read(variable, url, new() { ApiKey = "k", Floor = FloorKind.External }))
                .Message
        );
        Assert.Equal(url.Split(';'), Read(variable, url, new() { ApiKey = "k" }).InUse);
    }

    [Theory]
    [InlineData("http://localhost:5080")]
    [InlineData("http://127.0.0.2:0")]
    [InlineData("https://[::1]:5443")]
    public void Loopback_needs_none(string url) => Assert.Equal([url], Read("Urls", url, new()).Urls);

    [Fact]
    public void The_ports_that_container_images_set_do_not_open_the_store() =>
        Assert.Equal(["http://127.0.0.1:5080"], Read("ASPNETCORE_HTTP_PORTS", "8080", new()).Urls);

    [Theory]
    [InlineData("5080")]
    [InlineData("ftp://127.0.0.1:5080")]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("http://127.0.0.1:port")]
    [InlineData("http://127.0.0.1:5080/store")]
    [InlineData("http://localhost:0")]
    public void An_address_that_cannot_be_used_is_named(string url) =>
        Assert.Contains($"\"{url}\"", Assert.Throws<BadInputException>(() => Read("Urls", url, new() { ApiKey = "k" })).Message);

    private static ListenAddresses Read(string variable, string value, ServerOptions options) =>
        ListenAddresses.Read(
            ServerSettings.Gather(
                null,
                new Dictionary<string, string?> { [variable] = value },
                new Dictionary<string, string?>()
            ),
            options
        );
}
