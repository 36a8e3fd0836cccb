using AreaActors.Domain;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Vda5050.Tests;

/// <summary>The store's own machines, on the test's clock and with no journal.</summary>
internal sealed class MachineStore
{
    private readonly Coordinator coordinator;
    private readonly Area[] areas;
    private List<(string Area, FloorOrder Order)>? orders;
    private long nowMs;
    private long wakeAtMs;

    public MachineStore(Layout layout)
    {
        var settings = new MachineSettings { ResendMs = 1000 };
        coordinator = new Coordinator(layout, settings);
        areas = [.. layout.Areas.Select((_, index) => new Area(layout, index, settings))];
        Array.ForEach<Machine>([coordinator, .. areas], machine => machine.Activate(0));
    }

    public Ledger Ledger => coordinator.Ledger;

    public List<Announcement> Announced { get; } = [];

    public IEnumerable<Alarm> Alarms => Ledger.Notices.Alarms.Values;

    public List<(string Area, FloorOrder Order)> Orders =>
        orders ??= [.. areas.SelectMany(area => area.State.Orders, (area, open) => (area.State.Shape.Id, open.Order.ToFloor()))];

    /// <summary>The bags on the grid.</summary>
    public Dictionary<string, Cell> Cells =>
        areas
            .SelectMany(area => area.State.Bags.Values)
            .Where(bag => bag.X > 0)
            .ToDictionary(bag => bag.Id, bag => new Cell(bag.X, bag.Y));

    /// <returns>A list that gets the reply, once there is one.</returns>
    public List<Reply> Send(Mail mail)
    {
        var replies = new List<Reply>();
        coordinator.Handle(mail, nowMs, replies);
        wakeAtMs = 0;
        return replies;
    }

    public void Report(string area, FloorReport report)
    {
        areas.Single(each => each.State.Shape.Id == area).Handle(Mail.Of([report]), nowMs);
        wakeAtMs = 0;
    }

    public void RunTo(long timeMs)
    {
        nowMs = timeMs;
        for (var hasTalked = nowMs >= wakeAtMs; hasTalked;)
        {
            (hasTalked, wakeAtMs, orders) = (false, Machine.Never, null);
            foreach (var machine in areas.Prepend<Machine>(coordinator))
            {
                machine.Decide(nowMs);
                var commit = machine.TakeCommit();
                wakeAtMs = Math.Min(wakeAtMs, machine.WakeAtMs);
                Announced.AddRange(commit.Entry?.Events.Select(happened => happened.Announced).OfType<Announcement>() ?? []);
                commit.Replies.ToList().ForEach(answer => ((List<Reply>)answer.Caller).Add(answer.Reply));
                foreach (var packet in commit.Packets)
                {
                    (machine == coordinator ? areas[packet.Area] : (Machine)coordinator).Handle(
                        new Mail { Packet = packet },
                        nowMs
                    );
                    hasTalked = true;
                }
            }
        }
    }
}
