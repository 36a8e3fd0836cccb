using ByKiota;
using ByKiota.Models;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Bundle;

internal static class KiotaCalls
{
    public static async Task RunAsync(string url)
    {
        using var adapter = new DefaultRequestAdapter(new AnonymousAuthenticationProvider()) { BaseUrl = url };
        var store = new StoreClient(adapter).V1;
        var layout = (await store.Layout.GetAsync())!;
        var output = layout.Outputs![^1].Id;
        Expect.That(layout.Areas![^1].ToX == layout.Width && layout.Shuttle!.MaxSpeed > 0);

        var bag = (
            await store.Bags.PostAsync(
                new NewBag
                {
                    Id = "kiota",
                    Flight = "K1",
                    Input = "*",
                }
            )
        )!;
        Expect.That(bag.State == BagState.Queued && layout.Inputs!.Any(input => input.Id == bag.Input));
        await store.Bags.PostAsync(
            new NewBag
            {
                Id = "kiota-due",
                Flight = "K2",
                Input = "*",
                Due = DateTimeOffset.Now.AddHours(1),
            }
        );

        var request = (await store.Requests.PostAsync(new NewRequest { Flight = "K1", Output = output }))!;
        while (request.State == RequestState.Open)
        {
            await Task.Delay(100);
            request = (await store.Requests[request.Id].GetAsync())!;
        }

        Expect.That(request is { State: RequestState.Done, Owed: 1, Priority: 0 } && request.Output == output);
        var left = await store.Bags.GetAsync(call =>
            (call.QueryParameters.Flight, call.QueryParameters.StateAsBagState) = ("K1", BagState.Delivered)
        );
        Expect.That(left!.Items!.Single().Output == output);

        var sequence = await store.Sequences.PostAsync(
            new NewSequence
            {
                Id = "K",
                Bags = ["kiota-due"],
                Priority = 5,
            }
        );
        Expect.That(await store.Requests[sequence!.Requests!.Single()].GetAsync() is { Priority: 5, Sequence: "K" });

        var refused = await Expect.ThrowsAsync<ProblemDetails>(store.Bags["unknown"].GetAsync());
        Expect.That(refused is { Status: 404, Refusal: ProblemDetails_refusal.NotFound, Detail.Length: > 0 });
    }
}
