using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>Each test spoils the sample run in one way. Record numbers count from 0 in Samples/v1/trace.jsonl.</summary>
public sealed class VerifierTests
{
    private readonly List<TraceRecord> trace = [.. Sample.Trace];
    private readonly List<WorkloadRow> workload = [.. Sample.Workload];
    private Layout layout = Sample.Layout;

    [Fact]
    public void The_sample_is_sound_in_any_order()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var shuffled = trace.ToArray();
            new Random(seed).Shuffle(shuffled);
            Assert.Empty(Verifier.Check(Sample.Layout, workload, shuffled).Faults);
        }
    }

    [Fact]
    public void An_empty_or_partial_trace_fails()
    {
        for (var i = 0; i < trace.Count; i++)
        {
            Assert.False(Verifier.Check(Sample.Layout, workload, trace[..i]).IsSound);
            Assert.False(Verifier.Check(Sample.Layout, workload, [.. trace[..i], .. trace[(i + 1)..]]).IsSound);
        }
    }

    [Fact]
    public void A_repeated_record_fails() =>
        Assert.All(trace, record => Assert.False(Verifier.Check(Sample.Layout, workload, [.. trace, record]).IsSound));

    [Theory]
    [InlineData(0, -3, null)]
    [InlineData(0, -4, "but it arrives at I1 at 0.000")]
    [InlineData(1, -2, null)]
    [InlineData(1, -4, "starts before its loading")]
    [InlineData(2, -4, "enters on (1,1), which bag 001 has not left")]
    [InlineData(3, 500, null)]
    [InlineData(4, 2, null)]
    [InlineData(4, 4, "starts a move over (1,2), which bag 001 has not left")]
    [InlineData(6, -100, "its last move ends")]
    [InlineData(7, -2, null)]
    [InlineData(7, -4, "before it has stood on O2")]
    public void Times_may_miss_a_rule_only_by_rounding(int record, int shiftMs, string? fault)
    {
        trace[record] = trace[record] with { TimeMs = trace[record].TimeMs + shiftMs, EndMs = trace[record].EndMs + shiftMs };
        Expect(fault);
    }

    [Theory]
    [InlineData(6, 65_998, null)]
    [InlineData(6, 65_996, "too fast")]
    [InlineData(6, 62_000, "too fast")]
    [InlineData(3, 11_000, null)]
    [InlineData(4, 11_000, "bag 002 catches up with bag 001")]
    public void A_move_may_be_slow_unless_it_leads_a_convoy(int record, long endMs, string? fault)
    {
        trace[record] = trace[record] with { EndMs = endMs };
        Expect(fault);
    }

    [Theory]
    [InlineData(2, 1, 5, 1, "it stands on (1,1)")]
    [InlineData(1, 1, 5, 2, "no straight run")]
    [InlineData(1, 1, 1, 1, "no straight run")]
    [InlineData(1, 1, int.MaxValue, 1, "off the grid")]
    [InlineData(1, 1, 1, 3, "over (1,3), which bag 001 has not left")]
    [InlineData(1, 1, 4, 1, "not the output at (4,1)")]
    public void A_wrong_way_fails(int fromX, int fromY, int toX, int toY, string fault)
    {
        trace[6] = trace[6] with { From = new Cell(fromX, fromY), To = new Cell(toX, toY) };
        Expect(fault);
    }

    [Theory]
    [InlineData(false, 0, 0, "over (1,2), which bag 001 has not left")]
    [InlineData(false, 0, 2000, null)]
    [InlineData(false, 0.1, 2190, "which bag 001 left less than a round trip ago")]
    [InlineData(false, 0.1, 2200, null)]
    [InlineData(true, 0.1, 0, null)]
    public void A_follower_waits_as_long_as_the_floor_demands(bool convoys, double latency, int waitMs, string? fault)
    {
        var floor = FormattableString.Invariant(
            $"\"convoys\": {(convoys ? "true" : "false")}, \"latencySeconds\": {latency}, \"maxSpeed\""
        );
        layout = Layout.Parse(Sample.Layout.ToJson().Replace("\"maxSpeed\"", floor), "floor");
        trace[3] = trace[3] with { TimeMs = trace[3].TimeMs + waitMs, EndMs = trace[3].EndMs + waitMs };
        Expect(fault);
    }

    [Fact]
    public void Driving_onto_an_obstacle_fails()
    {
        trace.Add(TraceRecord.Move(20_000, "001", new Cell(1, 3), new Cell(8, 3), 30_000));
        Expect("obstacle at (8,3)");
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(1, 2)]
    public void Following_round_a_corner_or_swapping_places_fails(int x, int y)
    {
        trace.Add(TraceRecord.Move(20_000, "001", new Cell(1, 3), new Cell(x, y), 22_000));
        trace.Add(TraceRecord.Move(20_000, "002", new Cell(1, 2), new Cell(1, 3), 22_000));
        Expect("over (1,3), which bag 001 has not left");
    }

    [Fact]
    public void Passing_in_the_queue_fails()
    {
        workload[1] = workload[1] with { TimeMs = 0 };
        workload.Reverse(0, 2);
        Expect("bag 001 passes bag 002");
    }

    [Theory]
    [InlineData("003", "I1", "not in the workload")]
    [InlineData("002", "I2", "enters by I2")]
    [InlineData("001", "I1", "more often than it arrives")]
    public void A_wrong_entry_fails(string bag, string input, string fault)
    {
        trace[2] = TraceRecord.Enter(5_000, bag, input);
        Expect(fault);
    }

    [Theory]
    [InlineData(1, "R1, which is not owed it")]
    [InlineData(3, "R3, which has not been made")]
    [InlineData(0, "has not been made")]
    public void Leaving_for_the_wrong_request_fails(long request, string fault)
    {
        trace[7] = trace[7] with { Request = request };
        Expect(fault);
    }

    [Theory]
    [InlineData("4,block,,,,,,1,1\n6,unblock,,,,,,1,1", "bag 002 uses (1,1)")]
    [InlineData("59,block,,,,,,1,2\n61,unblock,,,,,,1,2", "bag 002 uses (1,2)")]
    [InlineData("61,block,,,,,,2,1\n61.5,block,,,,,,2,1\n63,unblock,,,,,,2,1", "uses (2,1), which was blocked at 61.000")]
    [InlineData("65,block,,,,,,5,1", "uses (5,1)")]
    [InlineData("62.5,block,,,,,,4,1\n67,block,,,,,,5,1", null)]
    [InlineData("50,block,,,,,,2,1\n50,block,,,,,,2,1\n62,unblock,,,,,,2,1", null)]
    [InlineData("65,cancel,,,,,,,,R2", "R2, which is not owed it")]
    [InlineData("67,cancel,,,,,,,,R2", null)]
    [InlineData("90,rebook,001,XB2", "R3, which is not owed it")]
    [InlineData("101,rebook,001,XB2", "R3, which is not owed it")]
    [InlineData("101,fetch,001", "R4 of 101.000 is still owed 1")]
    [InlineData("61,rebook,002,XA1\n107,fetch,001\n107,rebook,001,XB2\n120,request,,XB2", null)]
    [InlineData("120,arrive,002,XA1,I1", "never entered")]
    public void Blocks_and_changes_of_mind_count_from_their_time(string rows, string? fault)
    {
        var text = File.ReadAllText(Sample.PathOf("workload.csv")) + rows;
        workload.Clear();
        workload.AddRange(Sample.Rows(text));
        Expect(fault);
    }

    [Fact]
    public void A_bag_that_has_left_may_come_again()
    {
        workload.Add(
            new WorkloadRow(120_000, RowKind.Arrive)
            {
                Bag = "002",
                Flight = "XA1",
                Input = "I1",
            }
        );
        trace.Add(TraceRecord.Enter(120_000, "002", "I1"));
        Expect(null);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(-100, "bag 001 enters while it is still in the store")]
    public void A_bag_may_come_again_only_after_it_has_left(int afterLeavingMs, string? fault)
    {
        var timeMs = trace[^1].TimeMs + afterLeavingMs;
        workload.Insert(
            workload.FindLastIndex(row => row.TimeMs <= timeMs) + 1,
            new WorkloadRow(timeMs, RowKind.Arrive)
            {
                Bag = "001",
                Flight = "XC3",
                Input = "I1",
            }
        );
        trace.Insert(0, TraceRecord.Enter(timeMs, "001", "I1"));
        Expect(fault);
    }

    [Fact]
    public void Only_the_earliest_faults_are_kept()
    {
        trace.AddRange(Enumerable.Range(0, 500).Select(i => TraceRecord.Enter(500_000 - i, "stranger", "I1")));
        trace[4] = trace[4] with { EndMs = 11_000 };

        var verdict = Verifier.Check(Sample.Layout, workload, trace);

        Assert.Equal((501, FaultLog.MostKept), (verdict.FaultCount, verdict.Faults.Count));
        Assert.StartsWith("at 8.000: bag 002 catches up", verdict.Faults[0].ToString());
    }

    private void Expect(string? fault)
    {
        var faults = Verifier.Check(layout, workload, trace).Faults;
        if (fault is null)
        {
            Assert.Empty(faults);
        }
        else
        {
            Assert.Contains(fault, string.Join('\n', faults));
        }
    }
}
