using AreaActors.Domain.Machines;

namespace AreaActors.Web.Floor;

/// <summary>What both sides of the floor routes must agree on.</summary>
internal static class FloorApi
{
    public const string Prefix = "/v1/floor";
    public const int LeaseSeconds = MachineSettings.LeaseResends;
    public const int MostReports = 1000;
    public const int MostAlarms = 40;
    public const int MostRides = 40;

    /// <summary>The most characters in an alarm's text.</summary>
    public const int LongestText = 400;
}
