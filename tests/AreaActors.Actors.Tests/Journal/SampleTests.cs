using Akka.Actor;
using AreaActors.Actors.Hosting;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.Extensions.Logging.Abstractions;

namespace AreaActors.Actors.Tests;

/// <summary>The files in Samples were written by earlier versions. Add to them, and never change one.</summary>
public sealed class SampleTests : IDisposable
{
    private static readonly string Samples = Repository.PathOf("tests/AreaActors.Actors.Tests/Samples");

    // Names are not stored or sent, so they may change.
    private static readonly (string Then, string Now)[] Renamed =
    [
        (".Input.", ".Mail."),
        (".HandOverStage.", ".HandOverNews."),
        (".parent ", ".makes_space_for "),
        (".patient ", ".may_wait "),
        (".hindrance ", ".unavailable_reason "),
        (".ToArea.input ", ".ToArea.mail "),
        (".Hold.", ".FlightLock."),
        (".AreaHold.", ".AreaLock."),
        (".hold ", ".lock "),
        (".holds ", ".locks "),
        (".Note.resume ", ".Note.unlock "),
        (".Share.cut_off ", ".Share.last_resort "),
        (".Share.given_up ", ".ReturnedShare.given_up "),
        (".OpenOrder.terms ", ".OpenOrder.share "),
        .. from message in new[] { "Command", "LedgerRequest", "RequestView", "Share" }
        from term in new[] { "output", "priority", "sequence" }
        select ($".{message}.{term} ", $".{message}.old_{term} "),
    ];

    private readonly Scratch scratch = new();

    /// <summary>Set AREAACTORS_WRITE_SAMPLES just before a release, to write the samples of the format that it brings.</summary>
    private static bool WritesSamples => Environment.GetEnvironmentVariable("AREAACTORS_WRITE_SAMPLES") is not null;

    public static IEnumerable<string> Schema()
    {
        static IEnumerable<string> Values(IEnumerable<EnumDescriptor> kinds) =>
            kinds.SelectMany(kind => kind.Values).Select(value => $"{value.FullName} = {value.Number}");
        static IEnumerable<string> Fields(MessageDescriptor message) =>
            message
                .Fields.InFieldNumberOrder()
                .Select(field => $"{field.FullName} = {field.FieldNumber} {field.FieldType}{(field.IsRepeated ? "[]" : "")}")
                .Concat(Values(message.EnumTypes))
                .Concat(message.NestedTypes.SelectMany(Fields));

        FileDescriptor[] files = [.. Snapshot.Descriptor.File.Dependencies, Snapshot.Descriptor.File, ToArea.Descriptor.File];
        return files.SelectMany(file => file.MessageTypes.SelectMany(Fields).Concat(Values(file.EnumTypes)));
    }

    public static IEnumerable<IMessage> Messages()
    {
        var input = Rig.Arrive("0220123456");
        return
        [
            new JournalEntry
            {
                Format = 1,
                TimeMs = 10,
                Events = { new Event { ActivatedMs = 10 } },
            },
            new JournalEntry
            {
                Format = 1,
                TimeMs = 20,
                LastAnnouncement = 3,
                Events =
                {
                    new Event
                    {
                        Accepted = new Accepted { Command = input.Call.Command, TimeMs = 20 },
                    },
                },
            },
            new Snapshot
            {
                Format = 1,
                TimeMs = 30,
                Area = new AreaSnapshot { Steps = 7 },
            },
            input,
            new Reply { Refusal = Reply.Types.Kind.Conflict, Reason = "No." },
            new ToArea
            {
                Area = 4,
                Mail = input,
                Asked = true,
            },
            new Locate { Group = 2 },
            new Located { Node = "node1:7100" },
            new Away(),
        ];
    }

    // It was stopped with bags on the grid and in the queue, one request done, one open, and a cell blocked.
    [Theory]
    [InlineData("snapshots")]
    [InlineData("journal alone")]
    public async Task A_store_in_format_1_opens_and_finishes_its_work(string from)
    {
        File.Copy(Path.Combine(Samples, "store-1.sqlite"), scratch.Db);
        Assert.Equal(3, Scratch.Sql(scratch.Db, "SELECT count(DISTINCT persistence_id) FROM area_actors_snapshot"));
        if (from == "journal alone")
        {
            Scratch.Sql(scratch.Db, "DELETE FROM area_actors_snapshot");
        }

        await using (var node = await TestNode.StartAsync(scratch.Db, options => options.Retention = TimeSpan.FromDays(36_500)))
        {
            Assert.True((await node.Store.GetRequestAsync("R1")).Value is { State: RequestState.Done, Delivered.Count: 3 });
            Assert.Equal(RefusalKind.KeyReused, (await node.Store.StoreAsync("other", "F", "I1", key: "F-0")).Refusal?.Kind);
            await Wait.UntilAsync(async () => (await node.Store.ListBlockedCellsAsync()).Value?.Items is [{ Cell: (11, 4) }]);
            await node.Store.UnblockAsync(new Cell(11, 4));
            Assert.True(await node.DeliverAsync("F") is { Id: "R2", Delivered.Count: 18 });
            Assert.Equal(6, (await node.DeliverAsync("G")).Delivered.Count);
            Assert.Equal(27, (await node.EventsAsync()).Count(happened => happened.Kind == StoreEventKind.BagDelivered));
            Assert.False(node.HasLogged("Recovering from"));
        }

        TestNode.AssertSound(scratch.Db, 27);
    }

    // It was stopped in a pause, after a removal, a relocation and an adoption, with a sequence open and a bag in the queue.
    [Theory]
    [InlineData("snapshots")]
    [InlineData("journal alone")]
    public async Task A_store_in_format_2_opens_and_finishes_its_work(string from)
    {
        File.Copy(Path.Combine(Samples, "store-2.sqlite"), scratch.Db);
        Assert.Equal(3, Scratch.Sql(scratch.Db, "SELECT count(DISTINCT persistence_id) FROM area_actors_snapshot"));
        if (from == "journal alone")
        {
            Scratch.Sql(scratch.Db, "DELETE FROM area_actors_snapshot");
        }

        await using (var node = await TestNode.StartAsync(scratch.Db, options => options.Retention = TimeSpan.FromDays(36_500)))
        {
            Assert.Equal(RefusalKind.KeyReused, (await node.Store.StoreAsync("other", "F", "I1", key: "F-0")).Refusal?.Kind);
            Assert.Equal(new Cell(11, 4), (await Retry.ValueAsync(() => node.Store.GetBagAsync("F-8"))).Cell);
            Assert.Equal(1, (await node.StatusAsync()).Queued);

            await Retry.ValueAsync(() => node.Store.ResumeAsync());
            Assert.Equal(9, (await node.DeliverAsync("F")).Delivered.Count);
            await Wait.UntilAsync(async () => (await node.StatusAsync()).OpenRequests == 0);
            var fetched = (await node.EventsAsync()).Where(happened =>
                happened is { Kind: StoreEventKind.BagDelivered, Bag: "F-1" or "F-3" }
            );
            Assert.Equal(["F-3 O2", "F-1 O2"], fetched.Select(happened => $"{happened.Bag} {happened.Output}"));
        }

        TestNode.AssertSound(scratch.Db, 11);
    }

    // It was stopped with a sequence that is made ahead, and has not opened.
    [Fact]
    public async Task A_store_in_format_3_opens_and_finishes_its_work()
    {
        var sample = Path.Combine(Samples, "store-3.sqlite");
        if (WritesSamples)
        {
            await WriteSampleAsync(sample);
        }

        File.Copy(sample, scratch.Db);
        await using (var node = await TestNode.StartAsync(scratch.Db, options => options.Retention = TimeSpan.FromDays(36_500)))
        {
            Assert.Equal(RefusalKind.KeyReused, (await node.Store.StoreAsync("other", "F", "I1", key: "F-0")).Refusal?.Kind);
            var first = await Retry.ValueAsync(() => node.Store.GetRequestAsync("R1"));
            Assert.True(first is { Asked: 1, Terms: { Priority: 2, NotBefore: not null } });

            Assert.Equal(2, (await node.DeliverAsync("F")).Delivered.Count);
            await node.Store.ChangeSequenceAsync("S", new() { NotBefore = DateTimeOffset.UnixEpoch });
            await Wait.UntilAsync(async () => (await node.Store.GetSequenceAsync("S")).Value?.State == RequestState.Done);
        }

        TestNode.AssertSound(scratch.Db, 4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_field_of_a_released_format_has_changed_its_number_or_type(int format)
    {
        var path = Path.Combine(Samples, $"fields-{format}.txt");
        if (WritesSamples && format == MachineSettings.Format)
        {
            File.WriteAllLines(path, Schema());
        }

        Assert.Empty(
            File.ReadLines(path)
                .Except(Schema())
                .Select(field => Renamed.Aggregate(field, (line, name) => line.Replace(name.Then, name.Now)))
                .Except(Schema())
        );
    }

    [Fact]
    public async Task Each_message_has_its_pinned_manifest_and_bytes_and_nothing_falls_back_on_JSON()
    {
        using var system = StoreSystem.Create(NullLoggerFactory.Instance, null);
        StoreSerializer.Register(system);

        // Loading an extension makes Akka rebuild its serializers.
        Akka.Persistence.Persistence.Instance.Apply(system);
        var pinned = await File.ReadAllLinesAsync(Path.Combine(Samples, "messages-1.txt"));

        Assert.Equal(pinned, Messages().Select(message => Line(system, message)));
        Assert.Equal(
            Messages(),
            pinned
                .Select(line => line.Split(' '))
                .Select(parts =>
                    system.Serialization.Deserialize(Convert.FromHexString(parts[2][2..]), int.Parse(parts[0]), parts[1])
                )
        );
        Assert.ThrowsAny<Exception>(() => system.Serialization.FindSerializerFor(new Cell(1, 1)));
        await system.Terminate();
    }

    public void Dispose() => scratch.Dispose();

    private static async Task WriteSampleAsync(string sample)
    {
        using var folder = new Scratch();
        await using (var node = await TestNode.StartAsync(folder.Db))
        {
            for (var bag = 0; bag < 4; bag++)
            {
                await node.Store.StoreAsync($"F-{bag}", "F", "I1", key: $"F-{bag}");
            }

            await Wait.UntilAsync(async () => (await node.StatusAsync()).Stored == 4);
            var opening = node.Store.ToWallTime(node.Store.NowMs + (300 * TimeSpan.MillisecondsPerDay));
            await node.Store.FetchInSequenceWithAsync(
                ["F-3", "F-1"],
                new() { Sequence = "S", Output = "O2", Priority = 2, NotBefore = opening }
            );
        }

        File.Delete(sample);
        Scratch.Sql(folder.Db, $"VACUUM INTO '{sample}'");
    }

    internal static string Line(ActorSystem system, IMessage message)
    {
        var serializer = Assert.IsType<StoreSerializer>(system.Serialization.FindSerializerFor(message));
        return $"{serializer.Identifier} {serializer.Manifest(message)} 0x{Convert.ToHexString(serializer.ToBinary(message))}";
    }
}
