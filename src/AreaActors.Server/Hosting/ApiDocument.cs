using AreaActors.Actors;
using AreaActors.Domain.Machines;
using AreaActors.Server.Http;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace AreaActors.Server.Hosting;

/// <summary>The OpenAPI document, and the page at <c>/api/</c> that shows it with no outside network.</summary>
internal static class ApiDocument
{
    private const string ApiKey = "apiKey";
    private const string FloorKey = "floorKey";
    private const string ProblemName = "ProblemDetails";

    // Scalar starts from an inline script and styles itself inline. It still can reach no other host.
    private const string Policy =
        "default-src 'self'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

    public static void AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(openApi =>
        {
            openApi.AddDocumentTransformer((document, _, _) => Describe(document));
            openApi.AddOperationTransformer(
                (operation, context, cancellation) => DescribeAsync(operation, context, cancellation)
            );
            openApi.AddDocumentTransformer((document, _, _) => ApiSchemas.Sharpen(document));
        });

    public static void MapApiDocument(this IEndpointRouteBuilder routes)
    {
        routes.MapOpenApi();
        routes.MapScalarApiReference("/api", (scalar, context) =>
        {
            context.Response.Headers.ContentSecurityPolicy = Policy;

            // Scalar does not follow the document's relative server, but can find the path from its own address.
            scalar
                .WithTitle("AreaActors API")
                .WithFavicon("../page/icon.svg")
                .AddServer("/")
                .WithDynamicBaseServerUrl()
                .DisableDefaultFonts()
                .DisableTelemetry()
                .DisableAgent()
                .DisableMcp()
                .HideDeveloperTools()
                .HideClientButton();
        });
    }

    private static Task Describe(OpenApiDocument document)
    {
        document.Info.Title = "AreaActors";
        document.Info.Description =
            "A very dense shuttle store. A 2xx answer to a change means that it is in the journal. Cells are [x, y] and count from 1.";

        // This is relative to openapi/v1.json, so it stays true under a proxy's name and path.
        document.Servers = [new OpenApiServer { Url = ".." }];
        document.AddComponent(
            ApiKey,
            Bearer($"Needed when {ServerSettings.ApiKeyVariable}, a named key or the read key is set.")
        );
        document.AddComponent(FloorKey, Bearer($"Needed on the floor routes when {ServerSettings.FloorKeyVariable} is set."));
        return Task.CompletedTask;
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var path = $"/{context.Description.RelativePath}";
        var isFloor = path.StartsWith(FloorApi.Prefix, StringComparison.Ordinal);
        if (path.StartsWith("/v1", StringComparison.Ordinal))
        {
            operation.Security =
            [
                new OpenApiSecurityRequirement
                {
                    [new OpenApiSecuritySchemeReference(isFloor ? FloorKey : ApiKey, context.Document)] = [],
                },
            ];
        }

        if (context.Description.HttpMethod != "GET" && !isFloor)
        {
            (operation.Parameters ??= []).Add(
                new OpenApiParameter
                {
                    Name = RetryingClient.KeyHeader,
                    In = ParameterLocation.Header,
                    Description =
                        "The same key and body give the first answer again, also after a crash. The same key with another body is a 422.",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String, MaxLength = MachineSettings.MaxIdLength },
                }
            );
        }

        // The route reads it as text, to word the refusal itself.
        if (operation.Parameters?.FirstOrDefault(parameter => parameter.Name == "state") is OpenApiParameter state)
        {
            var states = operation.OperationId == "listBags" ? nameof(BagState) : nameof(RequestState);
            state.Schema = new OpenApiSchemaReference(states, context.Document);
        }

        var problem = await context.GetOrCreateSchemaAsync(typeof(ProblemAnswer), null, cancellation);
        problem.AdditionalPropertiesAllowed = true;
        context.Document?.AddComponent(ProblemName, problem);
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "An error, as RFC 9457 problem details. 429 and 503 carry Retry-After.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(ProblemName, context.Document) },
            },
        };
    }

    private static OpenApiSecurityScheme Bearer(string description) =>
        new()
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = description,
        };
}
