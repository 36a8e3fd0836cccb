using System.Globalization;
using AreaActors.Planning.Text;
using AreaActors.Verification.Judging;
using static AreaActors.Files.Tables.TableText;

namespace AreaActors.Studies.Reports;

/// <summary>A CSV row for each time that a bag came. Times are the trace's seconds, and what never happened is empty.</summary>
internal static class BagTable
{
    public static void Write(TextWriter writer, ServiceLog service)
    {
        // Which of a flight's bags would have served an unfinished request is not decided, so each shows the oldest such request.
        var open = service.Debts.Index().Where(debt => debt.Item.Owed > 0).ToList();
        var fetches = open.Where(debt => debt.Item.Bag is not null).ToLookup(debt => debt.Item.Bag!, debt => debt.Index + 1L);
        var requests = open.Where(debt => debt.Item.Bag is null).ToLookup(debt => debt.Item.FlightName, debt => debt.Index + 1L);

        writer.Write(
            "bag,flight,state,input,arrived,entered,request,requested,output,left,inputWaitSeconds,retrievalSeconds,steps\n"
        );
        foreach (var bag in service.Bags)
        {
            var request = bag.HasGone ? bag.Request : fetches[bag].Concat(requests[bag.Flight]).FirstOrDefault();
            var requested = request > 0 ? service.Debts[(int)request - 1].Opens : double.PositiveInfinity;
            string[] fields =
            [
                ToField(bag.Id),
                ToField(bag.Flight),
                bag.HasLeft ? "delivered" : bag.HasGone ? "removed" : bag.HasEntered ? "stored" : "queued",
                ToField(bag.Input?.Id ?? ""),
                Seconds(bag.Arrived),
                Seconds(bag.Entered),
                request > 0 ? RequestNames.Of(request) : "",
                Seconds(requested),
                ToField(bag.Output?.Id ?? ""),
                Seconds(bag.Left),
                bag.Input is null ? "" : Seconds(bag.Entered - bag.Arrived),
                Seconds(bag.Left - requested),
                bag.Steps.ToString(CultureInfo.InvariantCulture),
            ];
            writer.Write($"{string.Join(',', fields)}\n");
        }
    }

    private static string Seconds(double seconds) =>
        double.IsFinite(seconds) ? seconds.ToString("0.###", CultureInfo.InvariantCulture) : "";
}
