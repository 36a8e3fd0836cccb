using Microsoft.AspNetCore.Http;

namespace AreaActors.Web.Http;

/// <summary>Errors as RFC 9457 problem details.</summary>
internal static class Problems
{
    public static IResult Of(int status, string detail, Dictionary<string, object?>? extensions = null) =>
        new Problem(status, detail, extensions);

    private sealed class Problem(int status, string detail, Dictionary<string, object?>? extensions) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.Headers.XContentTypeOptions = "nosniff";
            if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            {
                httpContext.Response.Headers.RetryAfter = "1";
            }
            else if (status == StatusCodes.Status401Unauthorized)
            {
                httpContext.Response.Headers.WWWAuthenticate = "Bearer";
            }

            var type = status == StatusCodes.Status429TooManyRequests ? "https://tools.ietf.org/html/rfc6585#section-4" : null;
            return TypedResults.Problem(detail, statusCode: status, type: type, extensions: extensions).ExecuteAsync(httpContext);
        }
    }
}
