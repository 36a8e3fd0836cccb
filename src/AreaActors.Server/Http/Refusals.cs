using AreaActors.Actors;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Http;

namespace AreaActors.Server.Http;

/// <summary>An error, as RFC 9457 problem details.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Title">The status in words.</param>
/// <param name="Detail">What is wrong and what to do, fit to show.</param>
/// <param name="Type">A link to what the status means.</param>
/// <param name="Refusal">Why the store refused the call, if it did.</param>
internal sealed record ProblemAnswer(int Status, string Title, string Detail, string? Type = null, RefusalKind? Refusal = null);

/// <summary>The store's refusals as problem details.</summary>
internal static class Refusals
{
    public static IResult Of(Refusal refusal) =>
        Problems.Of(StatusOf(refusal.Kind), refusal.Reason, new() { ["refusal"] = refusal.Kind });

    public static IResult Invalid(string detail) => Of(new Refusal(RefusalKind.Invalid, detail));

    /// <summary>The store's answer as a response, or its refusal as a problem.</summary>
    public static IResult Then<T>(this StoreResult<T> result, Func<T, IResult> answer) =>
        result.Succeeded ? answer(result.Value) : Of(result.Refusal);

    /// <summary>The store's answer, for a route that goes on with it. A refusal ends the call.</summary>
    public static T OrRefuse<T>(this StoreResult<T> result) =>
        result.Succeeded ? result.Value : throw new RefusedException(result.Refusal);

    private static int StatusOf(RefusalKind kind) =>
        kind switch
        {
            RefusalKind.NotFound => StatusCodes.Status404NotFound,
            RefusalKind.Conflict => StatusCodes.Status409Conflict,
            RefusalKind.Invalid or RefusalKind.KeyReused => StatusCodes.Status422UnprocessableEntity,
            RefusalKind.QueueFull => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };
}
