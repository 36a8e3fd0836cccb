using AreaActors.Actors;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record AlarmAnswer(
    long Id,
    AlarmKind Kind,
    string Text,
    DateTimeOffset Since,
    string? Area = null,
    string? Bag = null,
    int[]? Cell = null,
    string? Request = null,
    string? Flight = null
)
{
    public static AlarmAnswer Of(AlarmInfo alarm) =>
        new(alarm.Id, alarm.Kind, alarm.Text, alarm.Since, alarm.Area, alarm.Bag, alarm.Cell?.ToPair(), alarm.Request)
        {
            Flight = alarm.Flight,
        };
}

internal static class AlarmRoutes
{
    public static void MapAlarms(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/alarms", ListAsync)
            .Produces<PageAnswer<AlarmAnswer>>()
            .WithTags("Store")
            .WithName("listAlarms")
            .WithSummary("The alarms whose cause has not gone, oldest first")
            .WithDescription(Pages.Paging);

    private static async Task<IResult> ListAsync(string? cursor, IShuttleStore store, CancellationToken cancellation) =>
        (await store.ListAlarmsAsync(cursor?.OrNull(), cancellation)).ThenPage(AlarmAnswer.Of);
}
