using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Vda5050.Hosting;

internal enum Occupation
{
    Empty,
    Carrying,
    Charging,

    /// <summary>It is in manual mode, paused or lost, or has a fatal error.</summary>
    Faulty,
    Offline,
    WrittenOff,
}

internal sealed record VehicleAnswer(string SerialNumber, Occupation State, string? Bag, Position? Position, double? Charge)
{
    public static VehicleAnswer Of(Vehicle vehicle, FleetControl control)
    {
        var bag = control.Books.Of(vehicle)?.Bag;
        var occupation = vehicle switch
        {
            { IsWrittenOff: true } => Occupation.WrittenOff,
            { IsInTouch: false } => Occupation.Offline,
            { IsSound: false } => Occupation.Faulty,
            _ when bag is not null => Occupation.Carrying,
            _ => vehicle.State.IsCharging ? Occupation.Charging : Occupation.Empty,
        };
        var state = vehicle.IsInTouch ? vehicle.State : null;
        return new(vehicle.Name, occupation, bag, state?.Position, state?.Charge);
    }
}

/// <summary>The bridge's own routes. It has no <see cref="Shared"/> control until the store has given it the floor.</summary>
internal sealed class BridgeRoutes
{
    public SharedControl? Shared { get; set; }

    public List<VehicleAnswer> Vehicles() =>
        Shared?.Change(control => control.Vehicles.Values.Select(vehicle => VehicleAnswer.Of(vehicle, control)).ToList()) ?? [];

    public void Map(IEndpointRouteBuilder routes, BridgeLog log)
    {
        routes.MapGet("/health/live", () => new HealthAnswer("live"));
        routes.MapGet("/health/ready", () =>
            WhyNotReady() is { } reason ? Unavailable(reason) : Results.Ok(new HealthAnswer("ready"))
        );
        routes.MapGet("/v1/vehicles", () => Results.Json(new { Items = Vehicles() }, WireJson.Options));
        routes.MapDelete("/v1/vehicles/{name}", (string name, HttpContext context) =>
            Shared?.Change(control => WriteOff(control, name, () => log.WrittenOff(name, Caller.Of(context).Name ?? "a caller")))
            ?? Unavailable(WhyNotReady()!)
        );
    }

    private static IResult Unavailable(string reason) => Problems.Of(StatusCodes.Status503ServiceUnavailable, reason);

    private static IResult WriteOff(FleetControl control, string name, Action log)
    {
        if (!control.Vehicles.TryGetValue(name, out var vehicle))
        {
            return Problems.Of(StatusCodes.Status404NotFound, "The fleet file has no vehicle with that serial number.");
        }

        if (vehicle is { IsInTouch: true, Covers.Length: > 0 })
        {
            return Problems.Of(
                StatusCodes.Status409Conflict,
                $"Vehicle {name} says that it is on the floor. Take it off, and switch it off."
            );
        }

        control.Tracking.TakeWord(vehicle, null);
        log();
        return Results.Json(VehicleAnswer.Of(vehicle, control), WireJson.Options);
    }

    private string? WhyNotReady() =>
        Shared is not { HasLease: true } shared
            ? "The store does not answer, or has not yet given this bridge its floor."
            : shared.Change(control =>
                !control.HasBroker ? "The broker does not answer."
                : !control.HasCalledRoll ? "Not every vehicle has said where it is."
                : null
            );
}
