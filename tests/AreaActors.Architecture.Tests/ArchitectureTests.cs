using System.Text.Json;

namespace AreaActors.Architecture.Tests;

public sealed class ArchitectureTests
{
    /// <summary>
    /// Who may use whom. A project's line names the projects that it may use, and a folder's line the folders of its own project.
    /// Each names only what stands above it, so there is no cycle; '!' marks an exception. "top" is a project's top level.
    /// </summary>
    internal static readonly Map Map = new(
        """
        Planning
          top:
          Text:         top
          Grids:        top
          Layouts:      top Text Grids
          Moves:        top Grids Layouts
          Escorts:      top Grids Moves
          Plans:        top Grids Layouts Moves Escorts
          Strategies:   top Text Grids Layouts Moves Escorts Plans
          Puzzles:      top Text Grids Moves Escorts

        Domain:         Planning
          Floor:
          Protocol:             Floor
          Machines:             Floor Protocol
          HandOvers/Stages:     Protocol Machines
          Areas/State:          Protocol HandOvers/Stages
          Areas/Drafts:         Protocol Machines HandOvers/Stages Areas/State
          Coordination/Books:   Protocol Machines HandOvers/Stages
          HandOvers:            Protocol Machines HandOvers/Stages Areas/State Areas/Drafts Coordination/Books
          HandOvers/Reasons:    Protocol Machines HandOvers/Stages Areas/State Areas/Drafts HandOvers
          JointPlans:           Protocol Machines HandOvers/Stages Areas/State Areas/Drafts Coordination/Books HandOvers
          Areas/Tasks:          Protocol Machines HandOvers/Stages Areas/State Areas/Drafts HandOvers HandOvers/Reasons JointPlans
          Areas/Orders:         Floor Protocol Machines HandOvers/Stages Areas/State Areas/Drafts HandOvers Areas/Tasks
          Areas:                Floor Protocol Machines HandOvers/Stages Areas/State Areas/Drafts HandOvers HandOvers/Reasons Areas/Tasks Areas/Orders
          Coordination/Shares:      Protocol Machines Coordination/Books JointPlans
          Coordination/Alarms:      Protocol Machines Coordination/Books
          Coordination/Calls:       Protocol Machines Coordination/Books Coordination/Shares
          Coordination/Bags:        Protocol Machines Coordination/Books Coordination/Shares Coordination/Alarms Coordination/Calls
          Coordination/Requests:    Protocol Machines Coordination/Books Coordination/Shares Coordination/Alarms Coordination/Calls
          Coordination/Switches:    Protocol Machines Coordination/Books Coordination/Shares Coordination/Alarms Coordination/Calls
          Coordination/Corrections: Protocol Machines Coordination/Books Coordination/Shares Coordination/Alarms Coordination/Calls Coordination/Bags
          Coordination:         Protocol Machines HandOvers/Stages HandOvers JointPlans Coordination/Books Coordination/Shares Coordination/Alarms Coordination/Calls Coordination/Bags Coordination/Requests Coordination/Switches Coordination/Corrections
          Relayouts:            Protocol Machines Areas/Orders Areas Coordination/Books Coordination/Alarms Coordination

        Actors:         Planning Domain
          top:
          Clock:
          Databases:    top Clock !Journal
          Api:          Clock Databases
          Journal:      top Databases Api !Clustering
          Machines:     top Journal !Clustering
          Telemetry:    top Databases Api Machines
          Clustering:   top Databases Api Machines Telemetry !Hosting
          Hosting:      top Clock Databases Api Journal Machines Telemetry Clustering

        Files:          Planning
          top:
          Tables:
          Traces:       top Tables
          Workloads:    top Tables

        Histories:      Planning Domain Actors Files
          top:

        Verification:   Planning Files
          Judging:
          Progress:     Judging

        Simulation:     Planning Domain Actors Files Histories Verification
          top:
          Floor:
          Engines:      Floor
          Faults:       top Floor Engines
          Sweeps:       top Engines Faults
          Conformance:
          Api:          Engines Faults

        Studies:        Planning Domain Files Verification Simulation
          Days:
          Requirements:
          Comparisons:  Days Requirements
          Optimising:   Requirements Comparisons
          Reports:      Requirements Comparisons

        Testing:        Planning Domain Actors Files Histories Verification Simulation
          top:
          Time:         top
          Stores:       top Time
          Rigs:         top Time Stores
          Floors:       top

        Web:            Planning Domain
          Settings:
          Http:
          Floor:        Settings Http
          Access:       Settings Http Floor
          Hosting:      Settings Access

        Server:         Planning Domain Actors Files Histories Verification Simulation Web
          Http:
          Routes:       Http
          Floor:        Http Routes
          Page:         Http Routes Floor
          Faults:       Http
          Hosting:      Http Routes Floor Page Faults

        Vda5050:        Planning Domain Web
          Sites:
          Fleets:       Sites
          Messages:     Sites Fleets
          Vehicles:     Sites Fleets Messages
          Jobs:         Sites Messages Vehicles
          Empties:      Sites Fleets Messages Vehicles Jobs
          Control:      Sites Fleets Messages Vehicles Jobs Empties
          Hosting:      Sites Fleets Messages Vehicles Jobs Control

        Cli:            Planning Domain Actors Files Histories Verification Simulation Studies Web Server Vda5050
          Results:
          Options:
          Puzzles:
          Studies:      Results Options
          Stocktakes:   Results
          Demo:
          Commands:     Results Options Puzzles Studies Stocktakes Demo
          top:          Results Commands
        """
    );

    private static Sources Product => Sources.Product;

    [Fact]
    public void Projects_and_folders_use_only_what_the_map_allows() => AssertNone(Map.Breaches(Product.Uses));

    [Fact]
    public void The_map_has_a_line_for_each_folder_and_points_only_upward()
    {
        var folders = Product.Types.Select(type => Map.NameOf(Place.Of(type)!)).ToHashSet();

        AssertNone([
            .. Map.Mistakes,
            .. folders.Except(Map.Folders).Select(folder => $"{folder} is not on the map"),
            .. Map.Folders.Except(folders).Select(folder => $"{folder} is on the map, but holds no code"),
        ]);
    }

    [Fact]
    public void Internal_types_have_their_folders_namespace() => AssertNone(Rules.WrongNamespaces(Product));

    [Fact]
    public void Verification_reaches_nothing_of_the_planner() => AssertNone(Rules.PlannerReachedByVerification(Product.Uses));

    [Fact]
    public void Domain_has_no_io_clock_randomness_or_Akka() => AssertNone(Rules.SideEffectsInDomain(Product.Uses));

    /// <summary>Restoring a project lists every package and project that it brings along, directly or not.</summary>
    [Theory]
    [InlineData("Vda5050", "Akka")]
    [InlineData("Server", "AreaActors.Studies")]
    public void A_package_does_not_bring_along(string project, string unwanted)
    {
        var path = Repository.PathOf($"src/AreaActors.{project}/obj/project.assets.json");
        using var assets = JsonDocument.Parse(File.ReadAllText(path));
        var libraries = assets.RootElement.GetProperty("libraries").EnumerateObject().Select(library => library.Name).ToList();

        Assert.Contains(libraries, name => name.StartsWith("Google.Protobuf/", StringComparison.Ordinal));
        AssertNone(libraries.Where(name => name.Contains(unwanted, StringComparison.OrdinalIgnoreCase)));
    }

    [Fact]
    public void The_rules_see_every_type_that_the_code_names() => AssertNone(Product.Unresolved);

    private static void AssertNone(IEnumerable<string> breaches)
    {
        var text = string.Join('\n', breaches);
        Assert.True(text.Length == 0, text);
    }
}
