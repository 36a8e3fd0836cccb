using AreaActors.Actors.Clustering;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Actors.Tests;

public sealed class ClusterSettingsTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("node1:7100", "node1:7100")]
    [InlineData("localhost:7100", "localhost:7100,node2:7100")]
    public void Beyond_loopback_TLS_is_required_unless_turned_off_by_name(string address, string seeds)
    {
        var options = new StoreClusterOptions { Address = address, Seeds = { seeds } };
        Assert.Contains("need mutual TLS", Refusal(options));

        options.AllowUnencrypted = true;
        Assert.Equal(seeds.Split(','), ClusterSettings.From(options)!.Seeds.Select(ClusterSettings.NodeName));
    }

    [Fact]
    public void A_certificate_that_the_other_nodes_would_refuse_is_refused_at_the_start()
    {
        var (ours, theirs) = (new Authority(scratch, "ours"), new Authority(scratch, "theirs"));
        StoreClusterOptions With(string? certificate) =>
            new()
            {
                Address = "node1:7100",
                CertificateFile = certificate,
                AuthorityFile = ours.TrustFile,
            };

        Assert.NotNull(ClusterSettings.From(With(ours.Issue("sound")))!.Tls);
        Assert.Contains("not signed", Refusal(With(theirs.Issue("foreign"))));
        Assert.Contains("valid only from", Refusal(With(ours.Issue("expired", daysLeft: -1))));
        Assert.Contains("no such file", Refusal(With(scratch.PathOf("missing.pfx"))));
        Assert.Contains("PKCS#12", Refusal(With(ours.TrustFile)));
        Assert.Contains("own certificate", Refusal(With(null)));
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(2, 3)]
    [InlineData(200, 3)]
    [InlineData(1000, 7)]
    public void Each_node_gets_one_unbroken_stretch_of_about_equal_length(int areas, int nodes)
    {
        var groups = new AreaGroups(LayoutMaker.Strip(areas));
        var owners = Enumerable.Range(0, areas).Select(area => groups.NodeOf(groups.GroupOf(area), nodes)).ToList();
        var shares = owners.CountBy(owner => owner).Select(share => share.Value).ToList();

        Assert.Equal(owners.Order(), owners);
        Assert.Equal(Math.Min(areas, nodes), shares.Count);
        Assert.InRange(shares.Max() - shares.Min(), 0, (areas / groups.Count) + 1);
        Assert.Equal(Enumerable.Range(0, areas), Enumerable.Range(0, groups.Count).SelectMany(groups.AreasOf));
    }

    [Theory]
    [InlineData(2, 2, new[] { 5, 5 }, 0)]
    [InlineData(2, 3, new[] { 4, 3, 3 }, 2)]
    [InlineData(10, 3, new[] { 15, 20, 15 }, 0)]
    public void A_deck_stays_on_one_node_where_the_load_allows(int decks, int nodes, int[] shares, int decksSplit)
    {
        var layout = LayoutMaker.Stack(Layout.Paper, decks);
        var groups = new AreaGroups(layout);

        var areas = layout
            .Areas.Select((_, area) => (Deck: layout.DeckOf(area), Node: groups.NodeOf(groups.GroupOf(area), nodes)))
            .ToList();

        Assert.Equal(shares, areas.CountBy(area => area.Node).Select(share => share.Value));
        Assert.Equal(decksSplit, areas.Distinct().Count() - decks);
    }

    [Theory]
    [InlineData(40, 40)]
    [InlineData(200, 50)]
    public void Many_decks_move_between_nodes_whole(int decks, int expected)
    {
        var groups = new AreaGroups(LayoutMaker.Stack(Layout.Paper, decks));

        Assert.Equal((true, expected), (groups.AreWholeDecks, groups.Count));
        Assert.All(Enumerable.Range(0, 5 * decks), area => Assert.Equal(groups.GroupOf(area / 5 * 5), groups.GroupOf(area)));
    }

    public void Dispose() => scratch.Dispose();

    private static string Refusal(StoreClusterOptions options) =>
        Assert.Throws<BadInputException>(() => ClusterSettings.From(options)).Message;
}
