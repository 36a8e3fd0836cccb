using AreaActors.Planning.Text;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Http;

/// <summary>
/// Refuses a query parameter or a body that the route would not read. Otherwise a misspelt filter would list everything, and
/// <c>DELETE /v1/pause?area=A1</c> would resume every area.
/// </summary>
internal static class UnreadInput
{
    public static async Task RefuseAsync(HttpContext context, RequestDelegate next)
    {
        var problem =
            context.Request.Path.StartsWithSegments("/v1") && context.GetEndpoint() is RouteEndpoint route
                ? FindInQuery(context.Request.Query, route) ?? await FindInBodyAsync(context.Request, route)
                : null;
        await (problem is null ? next(context) : Problems.Of(StatusCodes.Status400BadRequest, problem).ExecuteAsync(context));
    }

    private static string? FindInQuery(IQueryCollection query, RouteEndpoint route)
    {
        foreach (var (name, values) in query)
        {
            var known = QueryParametersOf(route).ToList();
            var parameter = known.Find(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (parameter is null)
            {
                var taken = known.Count == 0 ? "none" : string.Join(", ", known.Select(each => each.Name));
                return $"The query parameter {Wording.Quote(name)} is unknown. This route takes {taken}.";
            }

            if (values.Count > 1 && !parameter.ParameterInfo.ParameterType.IsArray)
            {
                return $"The query parameter {Wording.Quote(name)} is given {values.Count} times. Give it once.";
            }
        }

        return null;
    }

    private static IEnumerable<IParameterBindingMetadata> QueryParametersOf(RouteEndpoint route) =>
        route
            .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Where(parameter =>
                (parameter.HasTryParse || parameter.ParameterInfo.ParameterType == typeof(string)
                    || parameter.ParameterInfo.ParameterType == typeof(string[]))
                && route.RoutePattern.GetParameter(parameter.Name) is null
                && !parameter.ParameterInfo.GetCustomAttributes(inherit: true).OfType<IFromHeaderMetadata>().Any()
            );

    /// <summary>Some clients cannot send a change without a body, so an empty object passes.</summary>
    private static async Task<string?> FindInBodyAsync(HttpRequest call, RouteEndpoint route)
    {
        if (route.Metadata.GetMetadata<IAcceptsMetadata>() is not null || call.ContentLength == 0)
        {
            return null;
        }

        using var body = new StreamReader(call.Body, leaveOpen: true);
        var text = await body.ReadToEndAsync(call.HttpContext.RequestAborted);
        return string.Concat(text.Where(letter => !char.IsWhiteSpace(letter))) is "" or "{}" or "null"
            ? null
            : "This route takes no body. Leave it out.";
    }
}
