using System.Text;
using System.Text.Json;
using AreaActors.Actors.Api;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;
using AreaActors.Server.Http;
using AreaActors.Server.Routes;
using AreaActors.Verification.Judging;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Page;

/// <summary>What the live page asks. These routes change with the page, so the OpenAPI document leaves them out.</summary>
internal static class ViewRoutes
{
    private const int MostAreas = 32;
    private const int MostReplayBytes = 64 * 1024 * 1024;

    public static void MapView(this IEndpointRouteBuilder routes)
    {
        var view = routes.MapGroup("/view").ExcludeFromDescription();
        view.MapGet("/overview", (FloorWatch watch) => watch.GetOverviewAsync());
        view.MapGet("/shuttles", SightAsync);
        view.MapGet("/find", FindAsync);
        view.MapPost("/replay", ReadForReplay)
            .RequireRateLimiting(Limits.Replays)
            .WithMetadata(new RequestSizeLimitAttribute(MostReplayBytes));
    }

    private static async Task<Sighting> SightAsync(int fromX, int toX, FloorWatch watch, IStoreNode node)
    {
        var (first, last) = (node.Layout.AreaAt(fromX), node.Layout.AreaAt(toX));
        if (last < first || last - first >= MostAreas)
        {
            throw RefusedException.Invalid($"Give columns, from left to right, that span at most {MostAreas} areas.");
        }

        var areas = await watch.GetSightingsAsync(first..(last + 1));
        return new Sighting(node.NowMs, areas);
    }

    private static async Task<Matches> FindAsync(string text, IStoreNode node, CancellationToken cancellation)
    {
        var query = new Query { Topic = Query.Types.Kind.Find, Text = Fields.Id(text, "text") };
        var found = (await node.AskCoordinatorAsync(query, cancellation)).OrRefuse();
        return new Matches(found.Shuttles.Select(bag => BagAnswer.Of(PublicForms.ToBag(bag))), found.Flights);
    }

    /// <summary>Reads the files that go with a trace, and keeps nothing of them. The moves stay in the browser.</summary>
    private static ReplaySetting ReadForReplay(ReplayFiles files, IStoreNode node)
    {
        var layout = files.Layout is { } layoutFile ? Layout.Parse(TextOf(layoutFile), NameOf(layoutFile)) : node.Layout;
        var rows = files.Workload is { } workloadFile
            ? WorkloadFile.Parse(TextOf(workloadFile), NameOf(workloadFile), layout)
            : [];
        var debts = Verifier.DebtsOf(layout, rows, TraceFile.Parse(Encoding.UTF8.GetBytes(files.Records ?? ""), "The trace"));
        return new ReplaySetting(
            JsonElement.Parse(layout.ToJson()),
            layout.Areas.Select((_, area) => new AreaShape(layout, area).Capacity),
            rows.Select(row => new ReplayRow(
                row.TimeMs,
                row.Kind,
                row.Bag.OrNull(),
                row.Flight.OrNull(),
                row.Input.OrNull(),
                row.Cell == default ? null : row.Cell.ToPair(),
                row.Area.OrNull(),
                row.Request > 0 ? $"R{row.Request}" : null,
                row.Output.OrNull(),
                row.GivenPriority,
                row.Sequence.OrNull(),
                row.NotBeforeMs
            )),
            debts.Select(debt => debt.OwedOverTime().Select(owed => new ReplayOwed(owed.FromMs, owed.Bags)))
        );
    }

    private static string NameOf(PickedFile file) => file.Name ?? "The file";

    private static string TextOf(PickedFile file) => Encoding.UTF8.GetString(TextFile.ToUtf8(file.Base64, NameOf(file)).Span);
}
