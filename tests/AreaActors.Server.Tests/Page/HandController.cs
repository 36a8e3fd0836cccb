using System.Text.Json.Nodes;

namespace AreaActors.Server.Tests;

/// <summary>
/// A shuttle controller that a test steps by hand. It keeps where each shuttle really is, and fails the test at an order that
/// starts elsewhere or ends on another shuttle.
/// </summary>
internal sealed class HandController(TestStore store)
{
    private readonly Dictionary<string, string> cellByBag = [];

    /// <summary>This bag's shuttle stalls at its next move.</summary>
    public string? DeadBag { get; set; }

    public void LiftOut(string bag) => cellByBag.Remove(bag);

    /// <summary>Carries out orders until something holds.</summary>
    public Task DriveUntilAsync(string what, Func<Task<bool>> holds) => Wait.UntilAsync(what, async () =>
        {
            var released = (await store.GetAsync("/v1/floor/orders")).Is(200).Json;
            foreach (var area in released["areas"]!.AsArray())
            {
                foreach (var order in area!["orders"]!.AsArray())
                {
                    await CarryOutAsync((string)area["area"]!, order!, (long)released["nowMs"]!);
                }
            }

            return await holds();
        });

    private async Task CarryOutAsync(string area, JsonNode order, long nowMs)
    {
        var (action, bag) = ((string)order["action"]!, (string?)order["bag"] ?? "");
        var isStalled = action == "move" && bag == DeadBag;
        var cell = order[isStalled ? "from" : "to"]!;
        if (action is "move" or "unload")
        {
            Assert.Equal(cellByBag.GetValueOrDefault(bag), order["from"]!.ToJsonString());
            cellByBag.Remove(bag);
        }

        if (action is "move" or "load")
        {
            Assert.DoesNotContain(cell.ToJsonString(), cellByBag.Values);
            cellByBag[bag] = cell.ToJsonString();
        }

        var report = new
        {
            area,
            order = (long)order["id"]!,
            outcome = isStalled ? "stalled" : "finished",
            cell,
            startedMs = (long)order["releasedMs"]!,
            timeMs = nowMs,
        };
        (await store.SendAsync("POST", "/v1/floor/reports", new { reports = new[] { report } })).Is(204);
    }
}
