using AreaActors.Domain.Protocol;

namespace AreaActors.Simulation.Faults;

/// <summary>Follows the coordinator's journal for how many bags of each request each area has been asked for.</summary>
internal sealed class ShareAudit
{
    private readonly Dictionary<(long Request, int Area), int> asked = [];

    /// <summary>Those that have been delivered are included.</summary>
    public IReadOnlyDictionary<(long Request, int Area), int> Asked => asked;

    public void Stored(Event happened)
    {
        var (note, area) = ((happened.Told ?? happened.Heard)?.Note, (happened.Told ?? happened.Heard)?.Area ?? 0);
        var (request, change) = note switch
        {
            { Share: { } given } => (given.Request, given.Count),
            { Withdraw: { } withdrawn } => (withdrawn.Request, -withdrawn.Count),
            { Returned: { } returned } => (returned.Request, -returned.Count),
            { Crossed: { } crossed } => (crossed.Request, -1),
            _ => (0, 0),
        };
        if (request != 0)
        {
            asked[(request, area)] = asked.GetValueOrDefault((request, area)) + change;
        }
    }
}
