using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace AreaActors.Server.Page;

/// <summary>Serves the files of <c>Page/Browser</c>, which are embedded in this assembly.</summary>
internal static class PageRoutes
{
    private const string Folder = "page/";

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageRoutes).Assembly;
        var types = new FileExtensionContentTypeProvider();
        foreach (
            var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        )
        {
            // A build on Windows names resources with its own separator.
            var path = resource == $"{Folder}index.html" ? "/" : $"/{resource.Replace('\\', '/')}";
            var type = $"{types.Mappings[Path.GetExtension(resource)]}; charset=utf-8";
            routes
                .MapMethods(path, [HttpMethods.Get, HttpMethods.Head], context =>
                {
                    context.Response.Headers.ContentSecurityPolicy = Policy;
                    context.Response.Headers["Referrer-Policy"] = "same-origin";
                    return Results.Stream(assembly.GetManifestResourceStream(resource)!, type).ExecuteAsync(context);
                })
                .ExcludeFromDescription();
        }
    }
}
