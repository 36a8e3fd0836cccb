using AreaActors.Web.Http;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Http;

/// <summary>
/// How many callers of each kind are served at one time. One more gets 429 at once, and no kind can crowd out another.
/// </summary>
internal static class Limits
{
    public const string Calls = "calls";
    public const string Streams = "event streams";
    public const string FloorCalls = "floor calls";
    public const string Replays = "replay uploads";

    public static void AddLimits(this IServiceCollection services, ServerOptions options)
    {
        var limits = new Dictionary<string, int>
        {
            [Calls] = options.MaxOpenCalls,
            [Streams] = options.MaxStreamClients,
            [FloorCalls] = options.MaxOpenCalls,
            [Replays] = 1,
        };
        services.AddRateLimiter(limiter =>
        {
            foreach (var (kind, most) in limits)
            {
                limiter.AddConcurrencyLimiter(kind, concurrency => concurrency.PermitLimit = most);
            }

            limiter.OnRejected = async (rejected, _) =>
            {
                var kind = rejected
                    .HttpContext.GetEndpoint()!
                    .Metadata.GetRequiredMetadata<EnableRateLimitingAttribute>()
                    .PolicyName!;
                await Problems
                    .Of(
                        StatusCodes.Status429TooManyRequests,
                        $"Too many {kind} are open: the limit is {limits[kind]}. Try again shortly."
                    )
                    .ExecuteAsync(rejected.HttpContext);
            };
        });
    }
}
