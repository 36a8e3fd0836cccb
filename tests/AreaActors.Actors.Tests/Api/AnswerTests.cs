using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

public sealed class AnswerTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Answers_compare_and_print_by_their_items_whatever_list_they_were_given()
    {
        Func<IReadOnlyList<string>, object>[] answers =
        [
            items => new RequestInfo("R1", RequestState.Open, 2, items),
            items => new RequestInfo("R1", RequestState.Open, 2, []) with { Delivered = items },
            items => new SequenceInfo("S", items),
            items => new StorePage<string>(items, null, 3),
            items => new StoreStatus(0, 0, 0, 0, 0, items.Select(id => new AreaOwner(id, null)).ToList()),
            items => new StoreResult<IReadOnlyList<string>>(items),
            items => new StoreResult<string[]>([.. items]),
            items => new StoreResult<StorePage<SequenceInfo>>(new StorePage<SequenceInfo>([new("S", items)], null, 3)),
        ];
        string[] array = ["first", "second"];

        Assert.All(answers, answer =>
        {
            Assert.True(answer(array).Equals(answer(array.ToList())));
            Assert.Equal(answer(array).GetHashCode(), answer(array.ToList()).GetHashCode());
            Assert.False(answer(array).Equals(answer(["second", "first"])));
            Assert.Matches("first.*second", $"{answer(array)}");
        });
        Assert.False(new StoreResult<Cell>(default(Cell)) == new StoreResult<Cell>(new Refusal(RefusalKind.Invalid, "No.")));
    }

    [Fact]
    public async Task Events_and_look_ups_have_the_walls_time_and_a_new_speed_changes_no_event_or_repeat()
    {
        List<StoreEvent> events;
        RequestInfo first;
        var before = DateTimeOffset.UtcNow.AddSeconds(-2);
        await using (var node = await TestNode.StartAsync(scratch.Db))
        {
            await node.FillAsync("F", 2);
            Assert.Null((await node.Store.GetBagAsync("F-0")).Value!.LeftAt);
            await Retry.ValueAsync(() => node.Store.RemoveAsync("F-1", key: "remove"));
            await Wait.UntilAsync(async () => (await node.Store.GetBagAsync("F-1")).Value?.LeftAt > before);
            await Retry.ValueAsync(() => node.Store.PauseAsync());
            first = await Retry.ValueAsync(() => node.Store.RequestAsync("F", key: "F"));
            Assert.True((await node.Store.GetRequestAsync(first.Id)).Value is { MadeAt: not null, FinishedAt: null });
            await Retry.ValueAsync(() => node.Store.ResumeAsync());
            var done = await node.DeliverAsync("F");
            var bag = (await node.Store.GetBagAsync("F-0")).Value!;
            events = await node.EventsAsync();

            var after = DateTimeOffset.UtcNow.AddSeconds(2);
            Assert.All(events, happened => Assert.InRange(happened.Time, before, after));
            Assert.True(before < done.MadeAt && done.MadeAt < done.FinishedAt && done.FinishedAt < after, $"{done}");
            Assert.Equal(done.FinishedAt, bag.LeftAt);
            Assert.Equal(done, Assert.Single((await node.Store.ListRequestsAsync()).Value!.Items));
            Assert.Contains(bag, (await node.Store.ListBagsAsync()).Value!.Items);
            Assert.InRange(node.Store.ToWallTime(node.Store.NowMs), done.FinishedAt!.Value.AddSeconds(-1), after.AddMinutes(1));
            Assert.Equal(1234, node.Store.ToFloorMs(node.Store.ToWallTime(1234)));
        }

        await using var slower = await TestNode.StartAsync(scratch.Db, options => options.Speed = 50);
        Assert.Equal(events, (await slower.EventsAsync()).Take(events.Count));
        Assert.Equal(first, await Retry.ValueAsync(() => slower.Store.RequestAsync("F", key: "F")));
    }

    public void Dispose() => scratch.Dispose();
}
