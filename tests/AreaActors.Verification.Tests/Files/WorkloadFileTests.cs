using System.Text;
using AreaActors.Files.Tables;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Verification.Tests;

public sealed class WorkloadFileTests
{
    private const string Header = "time,event,bag,flight,input,count,due,x,y,request\n";
    private const string Clean =
        "time,event,bag,flight,input,count\n12.5,arrive,007,Zürich 1,I1,\n1234.25,request,,Zürich 1,,1\n";

    private static readonly WorkloadRow[] CleanRows =
    [
        new(12_500, RowKind.Arrive)
        {
            Bag = "007",
            Flight = "Zürich 1",
            Input = "I1",
        },
        new(1_234_250, RowKind.Request) { Flight = "Zürich 1", Count = 1 },
    ];

    [Fact]
    public void A_negative_priority_is_written_as_a_number_and_a_name_with_a_minus_as_text()
    {
        using var file = new StringWriter();

        WorkloadFile.Write(file, [new WorkloadRow(0, RowKind.Request) { Flight = "F", Priority = -1, Sequence = "-S" }]);

        Assert.EndsWith(",-1,'-S\n", file.ToString());
    }

    [Fact]
    public void The_stored_sample_opens_and_is_written_back_unchanged()
    {
        var text = new StringWriter();
        WorkloadFile.Write(text, Sample.Workload);

        Assert.Equal(
            new WorkloadRow(20_000, RowKind.Rebook)
            {
                Bag = "002",
                Flight = "XB2",
                DueMs = 200_500,
                Line = 4,
            },
            Sample.Workload[2]
        );
        Assert.Equal(File.ReadAllText(Sample.PathOf("workload.csv")), text.ToString());
    }

    [Fact]
    public void Awkward_names_and_times_survive_writing()
    {
        WorkloadRow[] rows =
        [
            new(12_176, RowKind.Arrive)
            {
                Bag = "a,\"b\"\nc",
                Flight = "#;\t€",
                Input = "I1",
                DueMs = -1_500,
            },
        ];
        var text = new StringWriter();
        WorkloadFile.Write(text, rows);

        Assert.Equal(rows, WithoutLines(text.ToString()));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(65001, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    public void The_encoding_makes_no_difference(int codePage, bool marked)
    {
        var encoding = Encoding.GetEncoding(codePage);
        var utf8 = TextFile.ToUtf8(encoding.GetBytes((marked ? "\uFEFF" : "") + Clean), "day.csv");

        Assert.Equal(CleanRows, WithoutLines(Encoding.UTF8.GetString(utf8.Span)));
    }

    [Theory]
    [InlineData("504B03041400")] // A workbook
    [InlineData("A3F3649F")] // Łódź in Windows-1250
    [InlineData("5AFC72696368")] // Zürich in Windows-1252
    [InlineData("EFBBBF5AFC72")] // The same after a byte-order mark
    [InlineData("610062006300")] // UTF-16 with no mark
    public void Bytes_that_are_not_UTF8_and_have_no_mark_are_refused(string hex) =>
        Assert.Contains(
            "Save it as UTF-8",
            Assert.Throws<BadInputException>(() => TextFile.ToUtf8(Convert.FromHexString(hex), "day.csv")).Message
        );

    [Fact]
    public void Every_id_that_a_store_accepts_stays_text_and_comes_back_the_same()
    {
        string[] pieces = ["", "=", "+", "-", "@", "'", "\"", "=\"0123\"", "1+1", "\uFEFF", "\u200B", " ", ",", "\t", "\n", "#"];
        var ids = from first in pieces from second in pieces from third in pieces select first + second + third;
        var rows = ids.Distinct()
            .Where(id => id.Length > 0 && MangledIds.Explain(id) is null)
            .SelectMany(id => new WorkloadRow[]
            {
                new(0, RowKind.Arrive) { Bag = id, Flight = id, Input = "I1" },
                new(0, RowKind.Fetch) { Bag = id, Sequence = id },
            })
            .ToList();
        var (text, trace) = (new StringWriter(), new MemoryStream());
        WorkloadFile.Write(text, rows);
        TraceFile.Write(trace, rows.Select(row => TraceRecord.Enter(0, row.Bag, "I1")));

        Assert.Equal(rows, WithoutLines(text.ToString()));
        Assert.Equal(rows.Select(row => row.Bag), TraceFile.Parse(trace.ToArray(), "trace").Select(record => record.Bag));
        using var fields = TableHeader.ParserFor(text.ToString(), ',');
        while (fields.Read())
        {
            Assert.DoesNotContain(fields.Record!, field => field is ['=' or '+' or '-' or '@' or '\uFEFF', ..]);
        }
    }

    [Theory]
    [InlineData("time;event;bag;flight;input;count\r\n12,5;arrive;007;Zürich 1;I1;\r\n1.234,25;request;;Zürich 1;;1,0\r\n")]
    [InlineData("time\tevent\tbag\tflight\tinput\tcount\r12,5\tarrive\t007\tZürich 1\tI1\r1 234,25\trequest\t\tZürich 1\t\t1")]
    [InlineData(
        "sep=,\n\"Bags; by time, event\n\n,,\ntime,event,bag,flight,input,count\n\n12.5,arrive,007,Zürich 1,I1\n,,,\n# noon\n\"1,234.25\",request,,Zürich 1,,1,,\n"
    )]
    [InlineData(
        " Count ,\"No\nte\", FLIGHT,Event ,Input,Time (s),Bag\n1,24\" case, Zürich 1 , REQUEST ,,1234.25,\n,\"a,b\", \"Zürich 1\" ,Arrive,I1,12.5,=\"007\"\n"
    )]
    [InlineData(
        "time,event,bag,flight,input,count\n0:00:12.5,arrive,007,Zürich 1,I1,\ntime,event,bag,flight,input,count\n12:20:34.25 AM,request,,Zürich 1,,1\n"
    )]
    public void Other_ways_of_saving_give_the_clean_rows(string text) => Assert.Equal(CleanRows, WithoutLines(text));

    [Fact]
    public void Rows_at_one_time_keep_the_files_order()
    {
        var bags = Enumerable.Range(0, 100).Select(number => $"b{number}").ToList();

        Assert.Equal(bags, Sample.Rows(Header + string.Concat(bags.Select(bag => $"5,fetch,{bag}\n"))).Select(row => row.Bag));
    }

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("1,arrive,a,F,I1", 1, "no header")]
    [InlineData("Title\ntmie,event,bag", 2, "\"tmie\" misspelt")]
    [InlineData("time,event,flight,cuont", 1, "looks like \"count\"")]
    [InlineData("time,event,bag,Bag", 1, "two columns")]
    [InlineData("time,event\n1,fetch", 2, "needs a column \"bag\"")]
    [InlineData("time,event,bag\n1,5,fetch,a", 2, "4 fields")]
    [InlineData("time,event,bag\n1,fetch,\"a\n2,fetch,b\n", 2, "quote")]
    [InlineData("time,event,bag,note\r\n1,fetch,a,\"two\r\nlines\"\r\n\r\n2,fecth,b", 5, "Did you mean \"fetch\"?")]
    [InlineData(Header + "1,arrive,a,F,I9", 2, "not in the layout")]
    [InlineData(Header + "1,arrive,a,,I1", 2, "\"flight\"")]
    [InlineData(Header + "1,arrive,2.2E+08,F,I1", 2, "spreadsheet")]
    [InlineData(Header + "1,fetch,#N/A", 2, "spreadsheet")]
    [InlineData(Header + "1,request,,F,,-1", 2, "whole number")]
    [InlineData(Header + "1,request,,F,,1.5", 2, "whole number")]
    [InlineData(Header + "1,block,,,,,,9,1", 2, "from 1 to 8")]
    [InlineData(Header + "2,request,,F\n1,cancel,,,,,,,,R1", 3, "before it is made")]
    [InlineData(Header + "1,cancel,,,,,,,,first", 2, "R1, R2")]
    [InlineData(Header + "1,arrive,a,F,I1\n2,arrive,a,F,I1", 3, "since line 2")]
    [InlineData(Header + "1,arrive,a,F,I1\n2,request,,G\n3,arrive,a,F,I1", 4, "comes again")]
    [InlineData(Header + "1,arrive,a,F,I1\n2,request,,F\n3,arrive,a,F,I1\n4,arrive,a,F,I1", 5, "comes again")]
    [InlineData(Header + "1,arrive,a,F,I1\n1,arrive,b,F,I1\n2,request,,F,,1\n3,arrive,a,F,I1\n4,arrive,b,F,I1", 6, "comes again")]
    public void A_mistake_is_named_with_its_line(string text, int line, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Sample.Rows(text)).Message;

        Assert.StartsWith($"day.csv, line {line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("1,fetch,nobody\n2,rebook,nobody,G\n3,request,,G")]
    [InlineData("1,arrive,a,F,I1\n2,fetch,a\n3,fetch,a\n9,arrive,a,F,I1")]
    [InlineData("1,arrive,a,F,I1\n2,rebook,a,G\n3,request,,G\n9,arrive,a,F,I1")]
    [InlineData("1,arrive,a,F,I1\n2,request,,F\n8,rebook,a,G\n9,arrive,a,F,I1")]
    [InlineData("1,arrive,a,F,I1\n2,request,,F\n3,arrive,b,F,I1\n30,arrive,b,F,I1")]
    public void What_only_a_run_can_decide_is_no_mistake(string rows) =>
        Assert.Equal(rows.Split('\n').Length, Sample.Rows(Header + rows).Count);

    private static IEnumerable<WorkloadRow> WithoutLines(string text) => Sample.Rows(text).Select(row => row with { Line = 0 });
}
