using ByNSwag;

internal static class NSwagCalls
{
    public static async Task RunAsync(string url)
    {
        using var http = new HttpClient();
        var store = new StoreClient(http) { BaseUrl = url };
        var layout = await store.GetLayoutAsync();
        var output = layout.Outputs.First().Id;
        Expect.That(layout.Areas.Last().ToX == layout.Width && layout.Shuttle.MaxSpeed > 0);

        var bag = await store.StoreBagAsync(
            null,
            new NewBag
            {
                Id = "nswag",
                Flight = "N1",
                Input = "*",
            }
        );
        Expect.That(bag.State == BagState.Queued && layout.Inputs.Any(input => input.Id == bag.Input));
        await store.StoreBagAsync(
            "scan-1",
            new NewBag
            {
                Id = "nswag-due",
                Flight = "N2",
                Input = "*",
                Due = DateTimeOffset.Now.AddHours(1),
            }
        );

        var request = await store.OpenRequestAsync(null, new NewRequest { Flight = "N1", Output = output });
        while (request.State == RequestState.Open)
        {
            await Task.Delay(100);
            request = await store.GetRequestAsync(request.Id);
        }

        Expect.That(request is { State: RequestState.Done, Owed: 1, Priority: 0 } && request.Output == output);
        var left = await store.ListBagsAsync("N1", BagState.Delivered, null, null, null, null);
        Expect.That(left.Items.Single().Output == output);

        var sequence = await store.OpenSequenceAsync(
            null,
            new NewSequence
            {
                Id = "N",
                Bags = ["nswag-due"],
                Priority = 5,
            }
        );
        Expect.That(await store.GetRequestAsync(sequence.Requests.Single()) is { Priority: 5, Sequence: "N" });

        var refused = await Expect.ThrowsAsync<ApiException<ProblemDetails>>(store.GetBagAsync("unknown"));
        Expect.That(refused.Result is { Status: 404, Refusal: ProblemDetailsRefusal.NotFound, Detail.Length: > 0 });
    }
}
