using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Server.Http;
using AreaActors.Server.Routes;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Server.Floor;

/// <summary>For a shuttle controller: released orders out, reports in.</summary>
internal static class FloorRoutes
{
    private const int MostReportBytes = 1024 * 1024;
    private const int LongestWaitSeconds = 60;

    /// <summary>Clocks differ a little. A report this far ahead, by the wall's clock, is held until its time has come.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(1);

    public static RouteGroupBuilder MapFloor(this IEndpointRouteBuilder routes)
    {
        var floor = routes.MapGroup(FloorApi.Prefix).RequireRateLimiting(Limits.FloorCalls).WithTags("Floor");
        if (routes.ServiceProvider.GetService<IFloor>() is not PolledFloor)
        {
            floor.AddEndpointFilter(
                (_, _) =>
                    ValueTask.FromResult<object?>(
                        Problems.Of(
                            StatusCodes.Status409Conflict,
                            "This store drives its floor itself. For a controller over HTTP, start serve with --floor external."
                        )
                    )
            );
        }

        floor
            .MapGet("/layout", StatusRoutes.GetLayout)
            .Produces<LayoutAnswer>()
            .WithName("getFloorLayout")
            .WithSummary("The layout, as a layout file");
        floor
            .MapGet("/clock", (OutstandingOrders orders) => orders.Clock)
            .WithName("getFloorClock")
            .WithSummary("The floor's clock, with which reports are stamped");
        floor
            .MapGet("/orders", WaitForOrdersAsync)
            .WithName("getOrders")
            .WithSummary("Every order that is not yet reported over")
            .WithDescription(
                "With the last answer's cursor, waits up to wait seconds for a change. Never carry out an order twice: repeat its latest report."
            );
        floor
            .MapPost("/reports", ReportAsync)
            .Produces(StatusCodes.Status204NoContent)
            .WithMetadata(new RequestSizeLimitAttribute(MostReportBytes))
            .WithName("sendReports")
            .WithSummary("Say what became of orders")
            .WithDescription("204 means journalled. Reports may come late, twice, or out of order.");
        return floor;
    }

    /// <summary>How long a long poll may wait.</summary>
    public static TimeSpan WaitOf(double? seconds) =>
        seconds is null or (>= 0 and <= LongestWaitSeconds)
            ? TimeSpan.FromSeconds(seconds ?? 0)
            : throw RefusedException.Invalid($"\"wait\" takes 0 to {LongestWaitSeconds} seconds.");

    private static async Task<OrdersAnswer> WaitForOrdersAsync(
        [FromQuery] string[]? area,
        string? cursor,
        double? wait,
        OutstandingOrders orders,
        IHostApplicationLifetime lifetime,
        CancellationToken cancellation
    )
    {
        using var cutShort = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        return await orders.WaitAsync(area ?? [], cursor, WaitOf(wait), cutShort.Token);
    }

    private static async Task<IResult> ReportAsync(
        ReportsBody body,
        OutstandingOrders orders,
        IAreaAccess node,
        CancellationToken cancellation
    )
    {
        if (body.Reports is not { Count: <= FloorApi.MostReports } reports)
        {
            return Refusals.Invalid($"Give \"reports\", a list of at most {FloorApi.MostReports}.");
        }

        var clock = orders.Clock;
        var latestMs = clock.NowMs + (long)(ClockSlack.TotalMilliseconds * clock.Speed);
        foreach (var (index, report) in reports.Index())
        {
            if (FaultOf(report, node.Layout, latestMs) is { } fault)
            {
                return Refusals.Invalid($"reports[{index}] {fault}. None was taken. The floor's clock reads {clock.NowMs}.");
            }
        }

        var byArea = reports.ToLookup(report => orders.IndexOf(report.Area), report => report.ToFloor());
        var newestMs = reports.Select(report => report.TimeMs).DefaultIfEmpty().Max();
        while (newestMs - node.NowMs is > 0 and var aheadMs)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(aheadMs / clock.Speed)), cancellation);
        }

        var refusals = await Task.WhenAll(byArea.Select(area => node.ReportAsync(area.Key, [.. area], cancellation)));
        return refusals.OfType<Refusal>().FirstOrDefault() is { } refusal ? Refusals.Of(refusal) : Results.NoContent();
    }

    /// <summary>Why a report is malformed, or null. Its area judges whether it fits the plan.</summary>
    private static string? FaultOf(ReportBody? report, Layout layout, long latestMs) =>
        report switch
        {
            null => "is null",
            { Order: < 1 } => "needs an order of 1 or more",
            _ when !Enum.IsDefined(report.Outcome) => "has no such outcome",
            _ when report.Cell is not [var x, var y] || !layout.Contains(new Cell(x, y)) => "needs a cell [x, y] on the grid",
            _ when report.StartedMs < 0 || report.StartedMs > report.TimeMs => "needs a startedMs between 0 and its timeMs",
            _ when report.TimeMs > latestMs => "has a time in the future",
            _ => null,
        };
}
