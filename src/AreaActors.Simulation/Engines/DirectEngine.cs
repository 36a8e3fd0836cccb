using System.Diagnostics;
using AreaActors.Domain;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Simulation.Engines;

/// <summary>Runs the state machines on the caller's thread, with messages that take no time and are never lost.</summary>
internal sealed class DirectEngine : IEngine
{
    private readonly World world;
    private readonly Host[] hosts;
    private readonly Queue<(Host To, Mail Mail, object? Caller)> messages = new();
    private readonly PriorityQueue<Host, (long TimeMs, int Machine)> timers = new();

    public DirectEngine(World world, MachineSettings settings)
    {
        (this.world, Floor) = (world, world.Floor);
        hosts =
        [
            new Host(this, IEngine.Coordinator, new Coordinator(world.Layout, settings)),
            .. world.Layout.Areas.Select((_, area) => new Host(this, area, new Area(world.Layout, area, settings))),
        ];
        foreach (var host in hosts)
        {
            host.Machine.Activate(world.NowMs);
            timers.Enqueue(host, (host.WakeAtMs = world.NowMs, host.Index));
        }
    }

    /// <summary>Where orders go: the world's emulator, or something in front of it.</summary>
    public IFloor Floor { get; init; }

    /// <summary>
    /// If set, is given each entry that a journal would get, with its area's index or <see cref="IEngine.Coordinator"/>.
    /// </summary>
    public Action<int, JournalEntry>? Journal { get; init; }

    /// <summary>If set, is told how long each message took its machine, with the decision and the commit that followed.</summary>
    public Action<Machine, TimeSpan>? Timing { get; init; }

    public long NextDueMs
    {
        get
        {
            while (timers.TryPeek(out var host, out var due))
            {
                if (due.TimeMs == host.WakeAtMs)
                {
                    return due.TimeMs;
                }

                timers.Dequeue();
            }

            return Machine.Never;
        }
    }

    public Machine MachineOf(int machine) => hosts[machine + 1].Machine;

    /// <summary>Freezes a machine, and drops whatever is sent to it, until <see cref="BringBack"/>.</summary>
    public void TakeAway(int machine) => (hosts[machine + 1].IsAway, hosts[machine + 1].WakeAtMs) = (true, Machine.Never);

    public void BringBack(int machine)
    {
        hosts[machine + 1].IsAway = false;
        Run(hosts[machine + 1]);
    }

    public void Submit(Command command, Action<Reply> answered) =>
        messages.Enqueue((hosts[0], new Mail { Call = new Call { Command = command } }, answered));

    public void Settle()
    {
        while (messages.TryDequeue(out var message))
        {
            if (message.To.IsAway)
            {
                continue;
            }

            var began = Timing is null ? 0 : Stopwatch.GetTimestamp();
            message.To.Machine.Handle(message.Mail, world.NowMs, message.Caller);
            Run(message.To);
            Timing?.Invoke(message.To.Machine, Stopwatch.GetElapsedTime(began));
        }
    }

    public void FireDue()
    {
        while (NextDueMs <= world.NowMs)
        {
            var host = timers.Dequeue();
            host.WakeAtMs = Machine.Never;
            Run(host);
        }
    }

    public Reply Ask(int machine, Query query)
    {
        Reply? answer = null;
        messages.Enqueue((hosts[machine + 1], new Mail { Query = query }, (Action<Reply>)(reply => answer = reply)));
        Settle();
        return answer!;
    }

    /// <summary>Writes the events that were held back for a later write.</summary>
    public void Dispose() => Array.ForEach(hosts, Commit);

    private void Run(Host host)
    {
        host.Machine.Decide(world.NowMs);
        if (host.Machine.Urgency == Urgency.Now)
        {
            Commit(host);
        }

        var wakeAtMs = host.Machine.WakeAtMs;
        if (wakeAtMs != host.WakeAtMs && wakeAtMs != Machine.Never)
        {
            timers.Enqueue(host, (wakeAtMs, host.Index));
        }

        host.WakeAtMs = wakeAtMs;
    }

    private void Commit(Host host)
    {
        var commit = host.Machine.TakeCommit();
        if (commit.Entry is not null)
        {
            if (host.Index == IEngine.Coordinator)
            {
                world.FollowPeople(commit.Entry);
            }

            Journal?.Invoke(host.Index, commit.Entry);
        }

        if (commit.Release is not null)
        {
            Floor.Release(commit.Release, host);
        }

        for (var i = 0; i < commit.Packets.Count; i++)
        {
            var packet = commit.Packets[i];
            messages.Enqueue(
                (hosts[host.Index == IEngine.Coordinator ? packet.Area + 1 : 0], new Mail { Packet = packet }, null)
            );
        }

        for (var i = 0; i < commit.Replies.Count; i++)
        {
            ((Action<Reply>)commit.Replies[i].Caller)(commit.Replies[i].Reply);
        }
    }

    private sealed class Host(DirectEngine engine, int index, Machine machine) : IFloorListener
    {
        public int Index => index;

        public Machine Machine => machine;

        public long WakeAtMs { get; set; } = Machine.Never;

        public bool IsAway { get; set; }

        public long NowMs => engine.world.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports) => engine.messages.Enqueue((this, Mail.Of(reports), null));
    }
}
