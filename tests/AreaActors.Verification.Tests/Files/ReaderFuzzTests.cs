using System.Text;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>A damaged file is either read, and then fit to verify, or refused with a message that names it.</summary>
public sealed class ReaderFuzzTests
{
    private const int Rounds = 4000;

    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        " ",
        "{",
        "}",
        "[",
        "]",
        ":",
        "-",
        ".",
        "0",
        "1",
        "9",
        "/*",
        "//",
        "=\"",
        "#",
        "\\ud800",
        "null",
        "1e999",
        "2147483647",
        "-2147483648",
        "99999999999999999999",
        "23:59:60",
        "99999:00",
        "9999-12-31T24:00-14:00",
        "0001-01-01",
        "0000-00-00",
        "31/02/26 ",
        "1 Sept 2026",
        "1,234",
        "+99:99",
        " pm",
        "\uFEFF",
        "\u2212",
        "٣",
        "\0",
    ];

    [Fact]
    public void Layouts() => Fuzz(File.ReadAllText(Sample.PathOf("layout.json")), utf8 =>
        {
            var text = LayoutReader.Read(utf8.Span, "file").ToJson();
            Assert.Equal(text, Layout.Parse(text, "again").ToJson());
        });

    [Theory]
    [InlineData(null)]
    [InlineData("time;event;bag;flight;input;due\n23:50;arrive;a;F;I1;5:00\n23:55:01,5;fetch;a\n0:10;arrive;b;F;I1\n")]
    [InlineData(
        "time,event,bag,flight,input,due\n2026-10-25T02:50+02:00,arrive,a,F,I1,05:00\n25/10/2026 02:10Z,arrive,b,F,I1,26 Oct 2026 1:00Z\n"
    )]
    public void Workloads(string? seed)
    {
        var trace = Sample.Trace;
        Fuzz(seed ?? File.ReadAllText(Sample.PathOf("workload.csv")), utf8 =>
            Verifier.Check(Sample.Layout, WorkloadFile.Parse(Encoding.UTF8.GetString(utf8.Span), "file", Sample.Layout), trace)
        );
    }

    [Fact]
    public void Traces()
    {
        var workload = Sample.Workload;
        Fuzz(File.ReadAllText(Sample.PathOf("trace.jsonl")), utf8 =>
            FiguresJson.ToObject(Verifier.Check(Sample.Layout, workload, TraceFile.Parse(utf8.Span, "file")).Figures)
        );
    }

    private static void Fuzz(string seed, Action<ReadOnlyMemory<byte>> read)
    {
        var (random, refused) = (new Random(8), 0);
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = Damage(seed, random);
            switch (Record.Exception(() => read(TextFile.ToUtf8(bytes, "file"))))
            {
                case BadInputException refusal:
                    Assert.StartsWith("file", refusal.Message);
                    refused++;
                    break;
                case { } crash:
                    Assert.Fail($"{Encoding.UTF8.GetString(bytes)}\n{crash}");
                    break;
            }
        }

        Assert.InRange(refused, Rounds / 10, Rounds - (Rounds / 100));
    }

    private static byte[] Damage(string seed, Random random)
    {
        var bytes = Encoding.UTF8.GetBytes(seed);
        for (var blows = random.Next(1, 4); blows > 0; blows--)
        {
            var start = random.Next(bytes.Length + 1);
            var end = Math.Min(bytes.Length, start + random.Next(random.Next(8) == 0 ? 80 : 3));
            byte[] patch = random.Next(8) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => bytes[random.Next(start + 1)..start],
                _ => Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
            };
            bytes = [.. bytes[..start], .. patch, .. bytes[end..]];
        }

        return bytes;
    }
}
