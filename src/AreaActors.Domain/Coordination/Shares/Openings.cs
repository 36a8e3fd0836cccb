using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>Opens each request that was made ahead when its time comes. Only the coordinator's clock decides that.</summary>
internal sealed class Openings(Machine coordinator, Ledger ledger)
{
    public long WakeAtMs => ledger.Unopened.Count > 0 ? ledger.Unopened.Min.OpensMs : Machine.Never;

    public void Decide()
    {
        while (WakeAtMs <= coordinator.NowMs)
        {
            coordinator.Record(new Event { Opened = ledger.Unopened.Min.Id });
        }
    }
}
