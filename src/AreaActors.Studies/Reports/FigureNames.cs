using System.Globalization;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Reports;

/// <summary>Requirements in the words of a tender.</summary>
internal static class FigureNames
{
    private static readonly Dictionary<string, string> Names = new()
    {
        ["capacity"] = "Places",
        ["peakStored"] = "Most bags stored at once",
        ["bagsIn"] = "Bags in",
        ["bagsOut"] = "Bags out",
        ["bagsInBusiestHour"] = "Bags in, in the busiest hour",
        ["bagsOutBusiestHour"] = "Bags out, in the busiest hour",
        ["maxInputQueue"] = "Bags queued at all inputs together",
        ["requestSeconds"] = "Seconds from a request to its last bag",
        ["firstBagSeconds"] = "Seconds from a request to its first bag",
        ["priorityRequestSeconds"] = "Seconds from an urgent request to its last bag",
        ["sequenceSeconds"] = "Seconds for a whole sequence",
        ["sequenceGapSeconds"] = "Seconds between the bags of a sequence",
        ["inputWaitSeconds"] = "Seconds in an input queue",
        ["unfinishedRequests"] = "Unfinished requests",
        ["bagsNeverAsked"] = "Bags never asked for",
        ["stepsPerBag"] = "Steps a bag",
        ["density"] = "Places for each cell",
        ["floorAreaSquareMetres"] = "Square metres of grid",
        ["p50"] = "median",
        ["p95"] = "95th percentile",
        ["max"] = "longest",
    };

    /// <summary>A figure that tenders do not speak of keeps its key.</summary>
    public static string Of(Requirement requirement) =>
        string.Join(", ", requirement.Figure.Split('.').Select(key => Names.GetValueOrDefault(key, key)))
        + string.Create(
            CultureInfo.InvariantCulture,
            $": at {(requirement.IsUpperLimit ? "most" : "least")} {requirement.Limit:#,0.####}"
        );
}
