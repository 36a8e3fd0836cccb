using System.Text;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Studies.Days;

namespace AreaActors.Studies.Tests;

public class TimetableTests
{
    private const long HourMs = 3_600_000;

    private const string Clean = """
        date,scheduled,delay,cancelled,carrier,flight,destination,seats
        2026-03-28,09:00,90.5,0,XA,1,OSL,100
        2026-03-28,11:00,,1,XB,2,LIS,200
        2026-03-28,23:30,45,0,XA,3,LIS,
        2026-03-29,09:00,-4,0,XA,1,OSL,100
        2026-03-29,12:00,,1,XC,4,BRU,150
        """;

    [Fact]
    public void Bags_come_by_the_schedule_and_are_asked_for_after_the_delay()
    {
        var rows = Generate(Clean);

        DayLedger.AssertEveryBagIsAskedFor(rows);
        Assert.Equal(400, rows.Count(row => row.Kind == RowKind.Arrive));
        Assert.All(rows.Where(row => row is { Kind: RowKind.Arrive, Flight: "XA1" }), row =>
            Assert.True(row.DueMs == 7 * HourMs && row.TimeMs < row.DueMs)
        );
        Assert.Equal((7 * HourMs) + 5_430_000, rows.First(row => row is { Kind: RowKind.Request, Flight: "XA1" }).TimeMs);
        Assert.Equal(31 * HourMs, rows.First(row => row is { Kind: RowKind.Request, Flight: "XA1-2" }).TimeMs);
    }

    [Fact]
    public void A_cancelled_flights_bags_take_the_next_flight_to_its_destination_or_are_handed_back()
    {
        var rows = Generate(Clean);
        var rebooked = rows.Where(row => row.Kind == RowKind.Rebook).ToList();

        Assert.NotEmpty(rebooked);
        Assert.Equal(
            rows.Where(row => row is { Kind: RowKind.Arrive, Flight: "XB2" }).Select(row => row.Bag).Order(),
            rebooked.Select(row => row.Bag).Order()
        );
        Assert.All(rebooked, row => Assert.Equal((9 * HourMs, "XA3"), (row.TimeMs, row.Flight)));
        Assert.Contains(rows, row => row is { Kind: RowKind.Request, Flight: "XC4" });
    }

    [Fact]
    public void A_file_as_a_spreadsheet_saves_it_gives_the_same_day()
    {
        const string Saved = """
            Departures, spring

            Flight ;Gate;SEATS;Dest;Canceled;Dep Delay;Sched Dep;Date
            XC4;B1;150;BRU;yes;NA;12:00 PM;29.03.2026
            XA1;B2;100;OSL;;-4;09:00:00;29.03.2026
            ;;;;;;;
            XA3;B3;NA;LIS;FALSE;45;11:30 pm;28.03.2026
            XA1;B4;100;OSL;no;90,5;9:00;28.03.2026
            XB2;B5;200;LIS;TRUE;;11:00;28.03.2026
            """;
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, Saved.ReplaceLineEndings("\r\n"), Encoding.Unicode);

            Assert.Equal(
                Generate(Clean),
                TimetableDays.Generate(Layout.Paper, TimetableFile.Read(path), new DayOptions { Bags = 200 }, 1)
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("23:30", "00:15", 45)]
    [InlineData("00:05", "23:58", -7)]
    [InlineData("84600", "87300", 45)]
    [InlineData("2026-03-28T23:30", "00:15", 45)]
    [InlineData("2026-03-28T10:00", "2026-03-29T11:00", 1500)]
    [InlineData("2026-03-29T01:30+01:00", "2026-03-29T03:10+02:00", 40)]
    public void A_delay_follows_from_the_real_departure(string scheduled, string actual, int minutes) =>
        Assert.Equal(
            minutes * 60,
            TimetableFile.Parse($"flight,scheduled,actual\nF,{scheduled},{actual}", "t.csv")[0].DelaySeconds
        );

    [Theory]
    [InlineData("9E;3538.0", "9E3538")]
    [InlineData("9e;3,538", "9E3538")]
    [InlineData("9E;9E100", "9E100")]
    [InlineData(";0701", "0701")]
    public void A_flights_name_survives_a_spreadsheet(string fields, string name) =>
        Assert.Equal(name, TimetableFile.Parse($"carrier;flight;scheduled\n{fields};10:00", "t.csv")[0].Name);

    [Fact]
    public void Times_with_offsets_count_real_hours_over_a_change_of_the_clocks() =>
        Assert.Equal(
            [33 * 3600.0, 10 * 3600.0],
            TimetableFile
                .Parse("flight,scheduled\nB,2026-03-29T10:00+02:00\nA,2026-03-28T10:00+01:00", "t.csv")
                .Select(flight => flight.ScheduledSeconds)
        );

    [Theory]
    [InlineData(1, "06:00", "14:00", "23:50", "00:10")]
    [InlineData(1, "2026-03-04 00:05", "2026-03-04 12:00", "2026-03-05 00:10")]
    [InlineData(2, "2026-10-24T06:00+02:00", "2026-10-25T06:00+01:00", "2026-10-25T23:30+01:00")]
    [InlineData(2, "2026-03-28T06:00+01:00", "2026-03-29T23:30+02:00", "2026-03-30T00:30+02:00")]
    [InlineData(3, "2026-03-04 01:00", "2026-03-05 01:00", "2026-03-06 01:00")]
    [InlineData(2, "2026-03-04 12:00", "2026-03-11 12:00")]
    public void The_bags_are_those_of_each_day_and_the_end_of_a_night_is_no_day(int days, params string[] times) =>
        Assert.Equal(
            200 * days,
            Generate($"flight,scheduled\n{string.Concat(times.Select((time, i) => $"F{i},{time}\n"))}")
                .Count(row => row.Kind == RowKind.Arrive)
        );

    [Theory]
    [InlineData("FL_DATE,CARRIER,FL_NUM,CRS_DEP_TIME,DEP_DELAY", "2026-01-05,XA,7,0905,12.00", "2026-01-06,XA,8,2400,")]
    [InlineData(
        "FL_DATE,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,CRS_DEP_TIME,DEP_TIME",
        "1/5/2026 12:00:00 AM,XA,7,905,917",
        "1/6/2026 12:00:00 AM,XA,8,2400,"
    )]
    [InlineData(
        "Year,Month,DayofMonth,FlightDate,Reporting_Airline,Flight_Number_Reporting_Airline,CRSDepTime,DepTime,DepDelay,",
        "2026,1,5,2026-01-05,\"XA\",\"7\",\"0905\",\"0917\",12.00,",
        "2026,1,6,2026-01-06,\"XA\",\"8\",\"2400\",\"\",,"
    )]
    [InlineData(
        "Year,Month,DayofMonth,CRSDepTime,UniqueCarrier,FlightNum,DepDelay",
        "2026,1,5,905,XA,7,12",
        "2026,1,6,2400,XA,8,NA"
    )]
    [InlineData("date,flight,scheduled,actual", "2026-01-05,XA7,0905,0917", "2026-01-07,XA8,0000,")]
    public void The_tables_of_the_BTS_are_read_as_they_are_published(params string[] lines) =>
        Assert.Equal(
            [new TimetableFlight("XA7", 32_700) { DelaySeconds = 720 }, new TimetableFlight("XA8", 48 * 3600)],
            TimetableFile.Parse(string.Join('\n', lines), "t.csv")
        );

    [Fact]
    public void One_airport_is_taken_from_a_list_of_many() =>
        Assert.Equal("G", Assert.Single(TimetableFile.Parse("flight,scheduled,origin\nF,9:00,JFK\nG,9:00,LGA", "t", "lga")).Name);

    [Fact]
    public void The_bags_of_a_flight_just_after_midnight_come_the_day_before()
    {
        var rows = Generate("flight,scheduled\nF,00:30");

        DayLedger.AssertEveryBagIsAskedFor(rows);
        Assert.Equal(45 * HourMs / 2, rows[0].DueMs);
    }

    [Theory]
    [InlineData("flight,scheduled", "no flight")]
    [InlineData("flight,scheduled,seats\nF,10:00,0", "no flight")]
    [InlineData("flight,scheduled\nF,540\nG,1730", "line 2: scheduled \"540\" is ambiguous")]
    [InlineData("flight,scheduled,date\nF,10:00,03/04/2026", "line 2: date \"03/04/2026\" is ambiguous")]
    [InlineData("flight,scheduled,date\nF,10:00,46115", "is not a date")]
    [InlineData("flight,scheduled,date\nF,10:00,2026-04-03\nG,11:00,", "line 3")]
    [InlineData("flight,scheduled,date\nF,10:00,2026-04-03\nG,11:00,2062-04-03", "limit of 366 days")]
    [InlineData("flight,scheduled\nF,10:00\nF,10:00", "also on line 2")]
    [InlineData("flight,scheduled\nF\a1,10:00", "control character")]
    [InlineData("flight,scheduled,delay\nF,10:00,late", "is not a number. Write digits")]
    [InlineData("FL_NUM,CRS_DEP_TIME\n1,0975", "is not hours and minutes")]
    [InlineData("flight,scheduled,origin\nF,10:00,JFK\nG,10:00,LGA", "JFK, LGA. Name yours with --origin")]
    [InlineData("flight,scheduled,delay\nF,10:00,1e300", "more than a week")]
    [InlineData("flight,scheduled,actual\nF,10:00,1005", "cannot be compared")]
    [InlineData("flight,scheduled,cancelled\nF,10:00,maybe", "neither yes nor no")]
    public void A_mistake_is_named(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => TimetableFile.Parse(text, "t.csv")).Message);

    [Fact]
    public void A_damaged_file_gives_a_message_or_a_sound_workload()
    {
        string[] pieces =
        [
            "",
            ",",
            ";",
            "\"",
            "\n",
            "-",
            "0",
            "9",
            ":",
            "NA",
            "1e9",
            "-5",
            "00:00",
            "24:00",
            "99999:00",
            "90000",
            "0001-01-01",
            "9999-12-31",
            "2026-03-28T00:10+14:00",
            "2026-03-29T01:00Z",
            "10:00-03:00",
            "10:00+02:00",
            "XA1-2",
            "actual",
            "é",
            "<b>",
        ];
        var (random, accepted) = (new SeededRandom(1), 0);
        for (var round = 0; round < 4000; round++)
        {
            var lines = Clean.Split('\n').Take(random.Next(2, 7)).Select(line => line.Split(',')).ToArray();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var (fields, field, piece) = (
                    lines[random.Next(lines.Length)],
                    random.Next(8),
                    pieces[random.Next(pieces.Length)]
                );
                fields[field] = random.Chance(0.7) ? piece : fields[field].Insert(random.Next(fields[field].Length + 1), piece);
            }

            try
            {
                var flights = TimetableFile.Parse(string.Join('\n', lines.Select(fields => string.Join(',', fields))), "t.csv");
                DayLedger.AssertEveryBagIsAskedFor(
                    TimetableDays.Generate(
                        Layout.Paper,
                        flights,
                        new DayOptions
                        {
                            Bags = 20,
                            RebookedShare = 0.2,
                            FetchedShare = 0.1,
                        },
                        round
                    )
                );
                accepted++;
            }
            catch (BadInputException problem)
            {
                Assert.StartsWith("t.csv", problem.Message);
            }
        }

        Assert.InRange(accepted, 200, 3800);
    }

    private static IReadOnlyList<WorkloadRow> Generate(string text) =>
        TimetableDays.Generate(Layout.Paper, TimetableFile.Parse(text, "t.csv"), new DayOptions { Bags = 200 }, 1);
}
