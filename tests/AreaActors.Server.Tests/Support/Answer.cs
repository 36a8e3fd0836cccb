using System.Text.Json.Nodes;

namespace AreaActors.Server.Tests;

internal sealed record Answer(HttpResponseMessage Response, string Text)
{
    public int Status => (int)Response.StatusCode;

    public JsonNode Json => JsonNode.Parse(Text)!;

    /// <summary>The path that a 201 links to. It keeps its escapes, which <see cref="Uri"/> would undo in a dot segment.</summary>
    public string Location
    {
        get
        {
            var link = Response.Headers.Location!.OriginalString;
            var name = link.LastIndexOf('/') + 1;
            return new Uri(new Uri(Response.RequestMessage!.RequestUri!.OriginalString), link[..name]).AbsolutePath + link[name..];
        }
    }

    public Answer Is(int status)
    {
        Assert.True(Status == status, $"Expected {status}, got {Status}: {Text}");
        return this;
    }

    /// <summary>Checks for RFC 9457 problem details whose detail names the cause.</summary>
    public Answer IsProblem(int status, string cause = "")
    {
        Is(status);
        Assert.Equal("application/problem+json", Response.Content.Headers.ContentType?.MediaType);
        Assert.Equal(status, (int?)Json["status"]);
        Assert.NotEmpty((string)Json["title"]!);
        Assert.Contains(cause, (string)Json["detail"]!);
        Assert.Equal(status is 429 or 503, Response.Headers.RetryAfter is not null);
        return this;
    }
}
