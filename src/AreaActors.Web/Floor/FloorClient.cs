using System.Net;
using AreaActors.Planning;
using AreaActors.Web.Http;
using AreaActors.Web.Settings;

namespace AreaActors.Web.Floor;

/// <summary>
/// A controller's side of the floor routes. Every call is safe to repeat, so it is repeated until the store answers.
/// </summary>
internal sealed class FloorClient(Uri store, string? key, TextWriter log) : IDisposable
{
    /// <summary>Well within the client's time-out.</summary>
    private const int WaitSeconds = 10;

    private const string LayoutPath = $"{FloorApi.Prefix}/layout";
    private const string CheckInPath = $"{FloorApi.Prefix}/controller";

    private readonly RetryingClient client = new(store, key, ServerSettings.FloorKeyVariable, log);

    public async Task<Layout> GetLayoutAsync(CancellationToken cancellation) =>
        Layout.Parse(await client.DemandAsync(HttpMethod.Get, LayoutPath, null, cancellation), client.Address + LayoutPath);

    public Task<OrdersAnswer> WaitForOrdersAsync(string? cursor, CancellationToken cancellation) =>
        client.GetAsync<OrdersAnswer>($"{FloorApi.Prefix}/orders?wait={WaitSeconds}&cursor={cursor}", cancellation);

    public Task ReportAsync(IReadOnlyList<ReportBody> reports, CancellationToken cancellation) =>
        client.DemandAsync(HttpMethod.Post, $"{FloorApi.Prefix}/reports", new ReportsBody(reports), cancellation);

    public Task<FloorClockAnswer> GetClockAsync(CancellationToken cancellation) =>
        client.GetAsync<FloorClockAnswer>($"{FloorApi.Prefix}/clock", cancellation);

    /// <summary>False if the lease is not this controller's.</summary>
    public async Task<bool> CheckInAsync(CheckInBody body, CancellationToken cancellation) =>
        await client.SendAsync(HttpMethod.Put, CheckInPath, body, cancellation) switch
        {
            { Succeeded: true } => true,
            { Status: HttpStatusCode.Conflict } => false,
            var refused => throw new BadInputException($"{client.Address}{CheckInPath}: {refused.Text}"),
        };

    public Task<PageAnswer<StoredBag>> ListBagsAsync(bool areQueued, string? cursor, CancellationToken cancellation) =>
        client.GetAsync<PageAnswer<StoredBag>>(
            $"{FloorApi.Prefix}/bags?{(areQueued ? "queued=true&" : "")}cursor={Uri.EscapeDataString(cursor ?? "")}",
            cancellation
        );

    public Task<CorrectionAnswer> WaitForCorrectionAsync(long after, CancellationToken cancellation, int seconds = WaitSeconds) =>
        client.GetAsync<CorrectionAnswer>($"{FloorApi.Prefix}/corrections?wait={seconds}&after={after}", cancellation);

    public Task PauseAsync(string area, CancellationToken cancellation) =>
        client.DemandAsync(HttpMethod.Put, $"{FloorApi.Prefix}/pause?area={Uri.EscapeDataString(area)}", null, cancellation);

    public void Dispose() => client.Dispose();
}
