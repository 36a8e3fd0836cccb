using Akka.Actor;
using AreaActors.Actors.Machines;

namespace AreaActors.Actors.Clustering;

/// <summary>Runs a group's areas, for as long as this node owns it.</summary>
internal sealed class AreaGroupActor : UntypedActor
{
    private readonly Dictionary<int, IActorRef> areas;
    private readonly Located here;

    public AreaGroupActor(IEnumerable<int> areas, IMachineHost host, string node)
    {
        this.areas = areas
            .Select(area => new MachineId(area))
            .ToDictionary(id => id.Area, id => Context.ActorOf(MachineActor.Supervised(id, host), id.PersistenceId));
        here = new Located { Node = node };
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ToArea letter:
                areas[letter.Area].Tell(letter.Mail, letter.Asked ? Sender : ActorRefs.NoSender);
                break;
            case Locate:
                Sender.Tell(here);
                break;
        }
    }
}
