using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Server.Http;
using AreaActors.Server.Routes;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Server.Floor;

/// <summary>For a controller whose vehicles have names: its lease, its alarms, and where the store and people have put bags.</summary>
internal static class ControllerRoutes
{
    private const int MostCheckInBytes = 256 * 1024;

    public static void MapController(this RouteGroupBuilder floor)
    {
        floor
            .MapPut("/controller", CheckInAsync)
            .Produces(StatusCodes.Status204NoContent)
            .WithMetadata(new RequestSizeLimitAttribute(MostCheckInBytes))
            .WithName("checkIn")
            .WithSummary("Take or renew the floor's lease, and tell of alarms and vehicles")
            .WithDescription($"The lease lasts {FloorApi.LeaseSeconds} seconds. 409 if it is not this controller's.");
        floor
            .MapGet("/bags", ListBagsAsync)
            .Produces<PageAnswer<StoredBag>>()
            .WithName("listFloorBags")
            .WithSummary("The stored bags, with their cells and vehicles")
            .WithDescription($"With `queued=true`, the queued bags and the vehicles that are to pick them. {Pages.Paging}");
        floor
            .MapGet("/corrections", WaitForCorrectionAsync)
            .WithName("getCorrection")
            .WithSummary("The first removal, relocation or adoption after an event");
        floor
            .MapPut("/pause", PauseAsync)
            .Produces<PauseAnswer>()
            .WithName("pauseFromFloor")
            .WithSummary("Pause an area, until a person resumes it");
    }

    private static async Task<IResult> CheckInAsync(CheckInBody body, IStoreNode node, CancellationToken cancellation)
    {
        if (body.Alarms?.Count > FloorApi.MostAlarms || body.Rides?.Count > FloorApi.MostRides)
        {
            return Refusals.Invalid(
                $"Give at most {FloorApi.MostAlarms} \"alarms\" and {FloorApi.MostRides} \"rides\" in one call."
            );
        }

        var checkIn = new CheckIn
        {
            Controller = Fields.Id(body.Id, "id"),
            Begins = body.Begins,
            Ends = body.Ends,
            Alarms = { (body.Alarms ?? []).Select(alarm => AlarmOf(alarm, node.Layout)) },
            Rides = { (body.Rides ?? []).Select(RideOf) },
        };
        return (await node.CheckInAsync(checkIn, cancellation)).Then(_ => Results.NoContent());
    }

    private static Ride RideOf(RideBody? ride) =>
        new() { Bag = Fields.Id(ride?.Bag, "bag"), Vehicle = Fields.OptionalId(ride?.Vehicle, "vehicle") ?? "" };

    private static Alarm AlarmOf(ControllerAlarm? body, Layout layout)
    {
        if (body?.Text is not { Length: > 0 and <= FloorApi.LongestText } text)
        {
            throw RefusedException.Invalid($"Each alarm needs a \"text\" of 1 to {FloorApi.LongestText} characters.");
        }

        var alarm = new Alarm
        {
            Cause = Alarm.Types.Kind.FromController,
            Text = text,
            Bag = Fields.OptionalId(body.Bag, "bag") ?? "",
        };
        if (body.Cell is not null)
        {
            (alarm.X, alarm.Y) = Fields.Cell(body.Cell, "cell");
            alarm.Area = layout.Contains(alarm.Cell)
                ? layout.Areas[layout.AreaAt(alarm.X)].Id
                : throw RefusedException.Invalid($"The cell {alarm.Cell} is off the grid. Leave \"cell\" out for such a place.");
        }

        return alarm;
    }

    private static async Task<IResult> ListBagsAsync(
        string? cursor,
        string? queued,
        IShuttleStore store,
        CancellationToken cancellation
    )
    {
        var state = Fields.Flag(queued, "queued") == true ? BagState.Queued : BagState.Stored;
        var page = await store.ListBagsAsync(null, state, cursor?.OrNull(), cancellation);
        return page.ThenPage(bag => new StoredBag(bag.Id, bag.Cell?.ToPair(), bag.Vehicle));
    }

    private static async Task<CorrectionAnswer> WaitForCorrectionAsync(
        long after,
        double? wait,
        IShuttleStore store,
        IHostApplicationLifetime lifetime,
        CancellationToken cancellation
    )
    {
        if (after < 0)
        {
            throw RefusedException.Invalid("\"after\" must be the number of an event, or 0.");
        }

        // Even with no wait, the events that are already there need a moment to be read.
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        ending.CancelAfter(FloorRoutes.WaitOf(wait) + TimeSpan.FromMilliseconds(200));
        try
        {
            await foreach (var happened in store.ReadEventsAsync(after, ending.Token))
            {
                after = happened.Number;
                if (CorrectionOf(happened.Kind) is { } kind)
                {
                    return new(after, new CorrectionBody(kind, happened.Bag!, happened.TimeMs, happened.Cell?.ToPair()));
                }
            }
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The wait is over.
        }
        catch (ArgumentOutOfRangeException)
        {
            throw RefusedException.Invalid($"The store has not reached event {after}. List the bags again.");
        }

        return new CorrectionAnswer(after);
    }

    private static CorrectionKind? CorrectionOf(StoreEventKind kind) =>
        kind switch
        {
            StoreEventKind.BagRemoved => CorrectionKind.BagRemoved,
            StoreEventKind.BagRelocated => CorrectionKind.BagRelocated,
            StoreEventKind.BagAdopted => CorrectionKind.BagAdopted,
            _ => null,
        };

    private static async Task<IResult> PauseAsync(
        string area,
        IShuttleStore store,
        Change change,
        CancellationToken cancellation
    ) =>
        (await store.OnBehalfOf("floor").PauseAsync(Fields.Id(area, "area"), change.Key, cancellation)).Then(areas =>
            Results.Ok(new PauseAnswer(true, areas))
        );
}
