using System.Text.Json;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Logging;

namespace AreaActors.Server.Http;

/// <summary>Gives problem details to every error that the routes do not word themselves.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    private const string WrongType = "Send the body as UTF-8 JSON, with \"Content-Type: application/json\".";
    private const string SeeDocument = "The store's openapi/v1.json says what this route takes.";

    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        if (await TryAsync(context) is { } problem && !context.Response.HasStarted)
        {
            await problem.ExecuteAsync(context);
        }
    }

    private async Task<IResult?> TryAsync(HttpContext context)
    {
        if (
            context.Request.GetTypedHeaders().ContentType is { Charset.HasValue: true } type
            && !type.Charset.Equals("utf-8", StringComparison.OrdinalIgnoreCase)
        )
        {
            return Problems.Of(StatusCodes.Status415UnsupportedMediaType, WrongType);
        }

        try
        {
            await next(context);
            return context.Response is { StatusCode: >= 400, HasStarted: false }
                ? Problems.Of(context.Response.StatusCode, Explain(context.Response.StatusCode, context))
                : null;
        }
        catch (RefusedException refused)
        {
            return Refusals.Of(refused.Refusal);
        }
        catch (BadInputException problem)
        {
            return Refusals.Invalid(problem.Message);
        }
        catch (BadHttpRequestException problem)
        {
            return Problems.Of(
                problem.StatusCode,
                problem.InnerException is JsonException json ? Explain(json) : Explain(problem.StatusCode, context)
            );
        }
        catch (Exception problem)
            when (problem is OperationCanceledException or IOException && context.RequestAborted.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception problem) when (!context.Response.HasStarted)
        {
            LogFailure(logger, problem, context.GetEndpoint()?.DisplayName);
            return Problems.Of(StatusCodes.Status500InternalServerError, "The server failed. Its log says why.");
        }
    }

    private static string Explain(int status, HttpContext context) =>
        status switch
        {
            StatusCodes.Status404NotFound => "There is no such route. The store's openapi/v1.json lists them.",
            StatusCodes.Status405MethodNotAllowed => $"This route takes {context.Response.Headers.Allow}.",
            StatusCodes.Status413PayloadTooLarge =>
                $"The body is over this route's limit of {context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize} bytes.",
            StatusCodes.Status415UnsupportedMediaType => WrongType,
            _ => $"The body is missing, or a number in the path or the query cannot be read. {SeeDocument}",
        };

    private static string Explain(JsonException problem) =>
        problem switch
        {
            { InnerException: JsonException } =>
                $"The body is not valid JSON: see line {problem.LineNumber + 1}, near byte {problem.BytePositionInLine + 1}.",
            { Path: null or "$" } => "The body must be one JSON object, with each field at most once.",
            { Path: [.., ']'] } =>
                $"The item {Wording.Quote(problem.Path.AsSpan().TrimStart("$."))} lacks a field, or is of the wrong type. {SeeDocument}",
            _ =>
                $"The field {Wording.Quote(problem.Path.AsSpan().TrimStart("$."))} is unknown, repeated, or has a value of the wrong type. {SeeDocument}",
        };

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private static partial void LogFailure(ILogger logger, Exception problem, string? route);
}
