using System.Text.Json.Nodes;
using AreaActors.Files.Workloads;

namespace AreaActors.TestSupport;

internal static class RowCalls
{
    /// <summary>The call that has a row's effect, with a new idempotency key.</summary>
    public static HttpCall ToCall(this WorkloadRow row)
    {
        var (method, path, body) = row.Kind switch
        {
            RowKind.Arrive => (
                HttpMethod.Post,
                "/v1/bags",
                new JsonObject
                {
                    ["id"] = row.Bag,
                    ["flight"] = row.Flight,
                    ["input"] = row.Input,
                }
            ),
            RowKind.Request => (HttpMethod.Post, "/v1/requests", new JsonObject { ["flight"] = row.Flight }),
            RowKind.Fetch => (HttpMethod.Post, "/v1/requests", new JsonObject { ["bag"] = row.Bag }),
            RowKind.Rebook => (
                HttpMethod.Patch,
                $"/v1/bags/{Uri.EscapeDataString(row.Bag)}",
                new JsonObject { ["flight"] = row.Flight }
            ),
            RowKind.Redirect => (HttpMethod.Patch, $"/v1/requests/R{row.Request}", new JsonObject()),
            RowKind.Cancel => (HttpMethod.Delete, $"/v1/requests/R{row.Request}", null),
            _ => (
                row.Kind == RowKind.Block ? HttpMethod.Put : HttpMethod.Delete,
                $"/v1/blocked-cells/{row.Cell.X}/{row.Cell.Y}",
                null
            ),
        };
        if (row.Count is { } count)
        {
            body!["count"] = count;
        }

        if (row.DueMs is { } dueMs)
        {
            body!["due"] = dueMs / 1000;
        }

        if (row.Output.Length > 0)
        {
            body!["output"] = row.Output;
        }

        if (row.GivenPriority is { } priority)
        {
            body!["priority"] = priority;
        }

        if (row.NotBeforeMs is { } opensMs)
        {
            body!["notBefore"] = opensMs / 1000.0;
        }

        if (row.Sequence.Length > 0)
        {
            body!["sequence"] = row.Sequence;
        }

        return new HttpCall(method, path, body, Guid.NewGuid().ToString("N"));
    }
}
