using AreaActors.Planning;
using AreaActors.Server.Http;
using AreaActors.Server.Settings;

namespace AreaActors.Server.Floor;

/// <summary>
/// A controller's side of the floor routes. Every call is safe to repeat, so it is repeated until the store answers.
/// </summary>
internal sealed class FloorClient(Uri store, string? key, TextWriter log) : IDisposable
{
    /// <summary>Well within the client's time-out.</summary>
    private const int WaitSeconds = 10;

    private const string LayoutPath = $"{FloorRoutes.Prefix}/layout";

    private readonly RetryingClient client = new(store, key, ServerSettings.FloorKeyVariable, log);

    public async Task<Layout> GetLayoutAsync(CancellationToken cancellation) =>
        Layout.Parse(await client.DemandAsync(HttpMethod.Get, LayoutPath, null, cancellation), client.Address + LayoutPath);

    public Task<OrdersAnswer> WaitForOrdersAsync(string? cursor, CancellationToken cancellation) =>
        client.GetAsync<OrdersAnswer>($"{FloorRoutes.Prefix}/orders?wait={WaitSeconds}&cursor={cursor}", cancellation);

    public Task ReportAsync(IReadOnlyList<ReportBody> reports, CancellationToken cancellation) =>
        client.DemandAsync(HttpMethod.Post, $"{FloorRoutes.Prefix}/reports", new ReportsBody(reports), cancellation);

    public void Dispose() => client.Dispose();
}
