using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Coordination.Books;

// The events that make, open, change and end requests.
internal sealed partial class Ledger
{
    private void Requested(Accepted accepted)
    {
        var command = accepted.Command;
        var fetched = command.Action == Action.Fetch && accepted.Owed > 0 ? Bags[command.Bag] : null;
        if (fetched is not null)
        {
            Rewrite(fetched, accepted.TimeMs, facts => facts.Fetched = true);
        }

        var request = new LedgerRequest
        {
            Id = LastRequest = accepted.Request,
            Flight = fetched?.Facts.Flight ?? command.Flight,
            Bag = command.Bag,
            Asked =
                command.Action == Action.Fetch ? 1
                : command.HasCount ? command.Count
                : accepted.Owed,
            Debt = accepted.Owed,
            MadeMs = accepted.TimeMs,
            FinishedMs = accepted.TimeMs,
            Terms = command.Terms,
        };
        if (command.Terms.HasNotBeforeMs && command.Terms.NotBeforeMs > accepted.TimeMs)
        {
            (request.OpeningMs, request.IsAhead) = (command.Terms.NotBeforeMs, accepted.Owed > 0);
        }

        Add(request);
        Sequences.JoinLine(request);
    }

    private void Redirected(LedgerRequest request, Terms change, long timeMs)
    {
        var before = request.Terms;
        request.Terms = before.With(change);
        Sequences.Left(request, before.Output);
        if (change.HasNotBeforeMs)
        {
            Unopened.Remove((request.OpensMs, request.Id));
            request.OpeningMs = Math.Max(timeMs, change.NotBeforeMs);
            SetAhead(request, request.OpensMs > timeMs);
        }

        if (request.Priority != before.Priority)
        {
            Sequences.GiveUpPlace(request);
        }

        Sequences.JoinLine(request);
    }

    private void Opened(LedgerRequest request) => SetAhead(request, isAhead: false);

    private void SetAhead(LedgerRequest request, bool isAhead)
    {
        request.IsAhead = isAhead;
        _ = isAhead ? Unopened.Add((request.OpensMs, request.Id)) : Unopened.Remove((request.OpensMs, request.Id));
        Sequences.OpeningChanged(request);
    }

    /// <summary>A cancel with a count only shortens the request.</summary>
    private void Cancelled(LedgerRequest request, Accepted accepted)
    {
        if (!accepted.Command.HasCount)
        {
            request.Cancelled |= request.Debt > 0;
            request.CancelledLate |= !request.Cancelled && request.Unloading > 0;
        }

        if (request.Debt > accepted.Owed)
        {
            if (request.IsFetch)
            {
                Rewrite(Bags[request.Bag], accepted.TimeMs, facts => facts.Fetched = false);
            }

            ReduceDebt(request, request.Debt - accepted.Owed, accepted.TimeMs);
        }
    }

    private void ReduceDebt(LedgerRequest request, int count, long timeMs)
    {
        if ((request.Debt -= count) == 0)
        {
            Flights[request.Flight].Open.RemoveAll(open => open.Id == request.Id);
            DropIfUnused(request.Flight);
            FinishIfDone(request, timeMs);
        }
    }

    private void FinishIfDone(LedgerRequest request, long timeMs)
    {
        if (request.IsFinished)
        {
            request.FinishedMs = timeMs;
            OpenRequests.Remove(request.Id);
            finishedRequests.Enqueue(request);
            Sequences.Left(request, request.Output);
            if (request.IsAhead)
            {
                SetAhead(request, isAhead: false);
            }
        }
    }

    private void Forget(LedgerRequest request)
    {
        Requests.Remove(request.Id);
        RequestNumbers.Remove(request.Id);
        if (RequestsBySequence.TryGetValue(request.Sequence, out var members) && members.Remove(request.Id) && members.Count == 0)
        {
            RequestsBySequence.Remove(request.Sequence);
        }
    }
}
