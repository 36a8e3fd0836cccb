using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>The call that fetches several bags in order, all or none. It is journalled as one fetch for each bag.</summary>
internal sealed class FetchingInSequence(Ledger ledger, CallChecks checks, Fetching fetching) : ILedgerCall
{
    public string? CheckForm(Command command) =>
        CallChecks.Id("sequence's id", command.Sequence) ?? CheckBags(command) ?? checks.SoundTerms(command.Terms);

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        Fetches(command).Select(fetch => fetching.CheckState(fetch, hasAskedAreas)).OfType<Reply>().FirstOrDefault();

    public List<string> FlightsToLock(Command command) =>
        [.. command.Bags.Select(bag => ledger.Bags[bag].Facts.Flight).Distinct()];

    /// <summary>
    /// Several bags of one flight may shorten more requests than each bag alone would. The call waits if any of that flight's
    /// requests has a debt that cannot be taken back now.
    /// </summary>
    public string? WhyNotYet(Command command, TakingBack takingBack) =>
        Fetches(command)
            .Select(takingBack.CheckBag)
            .Concat(
                from taken in command.Bags.CountBy(id => ledger.Bags[id].Facts.Flight)
                let flight = ledger.Flights[taken.Key]
                from request in flight.Open
                let mayShorten = taken.Value > Math.Max(1, flight.Spare)
                    || (taken.Value > 1 && flight.Open.Exists(open => ledger.Decks.BoundBy(open.Output) is not null))
                where mayShorten && !request.IsFetch && takingBack.Pinned(request) > 0
                select takingBack.Explain(request)
            )
            .FirstOrDefault(reason => reason is not null);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        var reply = new Reply();
        foreach (var fetch in Fetches(call.Command))
        {
            var made = fetching.Apply(new Call { Command = fetch, By = call.By }, takingBack);
            reply.Requests.Add(new RequestView { Id = made.Request.Id });
        }

        return reply;
    }

    private static IEnumerable<Command> Fetches(Command sequence) =>
        sequence.Bags.Select(bag => new Command
        {
            Action = Action.Fetch,
            Bag = bag,
            Terms = sequence.Terms,
        });

    private static string? CheckBags(Command command) =>
        command.Bags.Count is 0 or > MachineSettings.MostBagsInOneCall
            ? $"Give from 1 to {MachineSettings.MostBagsInOneCall} bags. A longer sequence takes further calls with the same id."
            : command.Bags.Select(bag => CallChecks.Id("bag", bag)).FirstOrDefault(problem => problem is not null)
                ?? command
                    .Bags.CountBy(bag => bag)
                    .Where(bag => bag.Value > 1)
                    .Select(bag => $"Bag {bag.Key} is named twice. Name it once.")
                    .FirstOrDefault();
}
