using System.Text;
using AreaActors.Files.Traces;
using AreaActors.Planning;

namespace AreaActors.Verification.Tests;

public sealed class TraceFileTests
{
    private const string Enter = """{"t":1,"type":"enter","bag":"a","input":"I1"}""";

    [Fact]
    public void The_stored_sample_opens_and_is_written_back_unchanged()
    {
        Assert.Equal(TraceRecord.Move(100_000, "001", new Cell(1, 3), new Cell(1, 1), 102_828), Sample.Trace[8]);
        Assert.Equal(File.ReadAllBytes(Sample.PathOf("trace.jsonl")), Written(Sample.Trace));
    }

    [Fact]
    public void Any_name_survives_writing()
    {
        string[] names = ["\"\\\n", "Zürich 🧳", new string('é', 70_000), "<script>"];
        var records = names.Select((name, i) => TraceRecord.Leave((i * 1001) - 5, name, name, i + 1)).ToList();

        Assert.Equal(records, TraceFile.Parse(Written(records), "run.jsonl"));
    }

    [Fact]
    public void Unknown_types_and_keys_are_skipped() =>
        Assert.Equal(
            [TraceRecord.Move(1_500, "a", new Cell(1, 2), new Cell(3, 2), 4_000)],
            Parse(
                """
                {"from":"node 1","to":[[1],{"t":2}],"t":{"bag":1},"type":"failover"}

                { "end": 4, "to": [3.0, 2], "note": {"type": "x"}, "from": [1, 2], "bag": "\u0061", "type": "move", "t": 1.5 }
                """
            )
        );

    [Theory]
    [InlineData("""{"t":2,"type":"mo""", "cut short")]
    [InlineData("""{"t":2,"type":"move","bag":"a","from":[1,1,1],"to":[2,1],"end":4}""", "\"from\"")]
    [InlineData("""{"t":2,"type":"enter","bag":7,"input":"I1"}""", "\"bag\"")]
    [InlineData("""{"t":1e99,"type":"enter","bag":"a","input":"I1"}""", "\"t\"")]
    [InlineData("""{"t":2,"type":"Enter","bag":"a","input":"I1"}""", "must be written \"enter\"")]
    [InlineData("""{"t":2}""", "\"type\"")]
    [InlineData("time,event", "not valid JSON")]
    [InlineData("12 ", "not a record")]
    public void A_mistake_is_named_with_its_line(string record, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Parse($"{Enter}\r\n\r\n{record}")).Message;

        Assert.StartsWith("run.jsonl, line 3: ", message);
        Assert.Contains(cause, message);
    }

    private static IReadOnlyList<TraceRecord> Parse(string text) => TraceFile.Parse(Encoding.UTF8.GetBytes(text), "run.jsonl");

    private static byte[] Written(IEnumerable<TraceRecord> records)
    {
        using var stream = new MemoryStream();
        TraceFile.Write(stream, records);
        return stream.ToArray();
    }
}
