using System.Text.Json;
using Microsoft.OpenApi;

namespace AreaActors.Server.Hosting;

/// <summary>Gives one plain type to whatever ASP.NET Core leaves open, since client generators guess badly.</summary>
internal static class ApiSchemas
{
    public static Task Sharpen(OpenApiDocument document)
    {
        var schemas = document.Components!.Schemas!;
        schemas.Remove(nameof(JsonElement));
        foreach (var schema in schemas.Values.OfType<OpenApiSchema>())
        {
            if (schema.Enum is { Count: > 0 } names)
            {
                // Whether it may be null is for each field to say.
                (schema.Type, schema.Default) = (JsonSchemaType.String, null);
                schema.Enum = [.. names.Where(name => name is not null && !name.IsJsonNullSentinel())];
            }

            foreach (var field in schema.Properties?.Keys.ToList() ?? [])
            {
                var described = schema.Properties![field];
                schema.Properties[field] = field switch
                {
                    "due" when described.Type is null => Time("When the flight is scheduled to open."),
                    "notBefore" when described.Type is null => Time("When the request opens. No bag leaves for it earlier."),
                    "priority" when described.Type is null => Priority(),
                    _ when described is OpenApiSchema { Enum.Count: > 0 } choice => OptionalText(choice),
                    _ => described,
                };
            }
        }

        return Task.CompletedTask;
    }

    private static OpenApiSchema OptionalText(OpenApiSchema choice)
    {
        choice.Type = JsonSchemaType.String | JsonSchemaType.Null;
        return choice;
    }

    // These are read as any JSON, so that a refusal can say what is wanted. Null lets a client leave them unset.
    private static OpenApiSchema Time(string meaning) =>
        new()
        {
            Type = JsonSchemaType.String | JsonSchemaType.Null,
            Format = "date-time",
            Description = $"{meaning} The store also takes a number, as seconds on the floor's clock.",
        };

    private static OpenApiSchema Priority() =>
        new()
        {
            Type = JsonSchemaType.Integer | JsonSchemaType.Null,
            Format = "int32",
            Description = "Higher goes first. A new request has 0 if it is left out.",
        };
}
