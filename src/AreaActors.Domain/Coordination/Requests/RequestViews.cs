using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>Answers the queries about requests.</summary>
internal sealed class RequestViews(Ledger ledger, RequestWaits waits)
{
    private const int MostAreasAsked = 8;

    public static Reply NoSuchRequest(long id) =>
        Reply.Refuse(Refusal.NotFound, $"There is no request R{id}, or it finished too long ago.");

    public static Reply NoSuchSequence(string name) =>
        Reply.Refuse(Refusal.NotFound, $"There is no sequence {name}, or it finished too long ago.");

    public static RequestView View(LedgerRequest request)
    {
        var view = new RequestView
        {
            Id = request.Id,
            Stage = request.Stage,
            Owed = request.Owed,
            DeliveredCount = request.Delivered.Count,
            Flight = request.Flight,
            Bag = request.Bag,
            MadeMs = request.MadeMs,
            OpensMs = request.OpensMs,
            Terms = request.Terms,
        };
        if (request.HasAsked)
        {
            view.Asked = request.Asked;
        }

        return view;
    }

    /// <summary>The state and counts of each of a sequence's requests. Of a very long one it gives the latest.</summary>
    public static Reply Sequence(Ledger ledger, string name)
    {
        if (!ledger.RequestsBySequence.TryGetValue(name, out var members))
        {
            return NoSuchSequence(name);
        }

        var views =
            from id in members.TakeLast(MachineSettings.MostRequestsInOneCall)
            let request = ledger.Requests[id]
            select new RequestView
            {
                Id = id,
                Stage = request.Stage,
                Owed = request.Owed,
                DeliveredCount = request.Delivered.Count,
            };
        return new Reply { Requests = { views } };
    }

    /// <summary>The request with a page of its delivered bags.</summary>
    public static Reply Page(LedgerRequest request, int offset = 0)
    {
        var view = View(request);
        view.Delivered.AddRange(request.Delivered.Skip(offset).Take(MachineSettings.PageSize));
        var next = offset + MachineSettings.PageSize;
        return new Reply { Request = view, NextOffset = next < request.Delivered.Count ? next : 0 };
    }

    /// <summary>Adds to <see cref="Page"/> what the request waits for, or when it finished.</summary>
    public Reply LookUp(long id, int offset)
    {
        if (!ledger.Requests.TryGetValue(id, out var request))
        {
            return NoSuchRequest(id);
        }

        var page = Page(request, offset);
        page.Request.Waiting = waits.Of(request) ?? "";
        if (request.IsFinished)
        {
            page.Request.FinishedMs = request.FinishedMs;
        }
        else if (page.Request.Waiting.Length == 0)
        {
            var unloadingIn = request.Unloading > 0 ? ledger.Flights[request.Flight].UnloadingIn : [];
            page.Request.Areas.Add(request.Shares.Select(share => share.Area).Union(unloadingIn).Take(MostAreasAsked));
        }

        return page;
    }

    public Reply List(Query query)
    {
        var numbers =
            query.Sequence.Length > 0 ? ledger.RequestsBySequence.GetValueOrDefault(query.Sequence) ?? []
            : query is { HasState: true, State: (int)RequestView.Types.Kind.Open } ? ledger.OpenRequests
            : ledger.RequestNumbers;
        var listed =
            from id in numbers.GetViewBetween(query.Offset, long.MaxValue)
            where id > query.Offset && (!query.HasState || (int)ledger.Requests[id].Stage == query.State)
            select (id, LookUp(id, 0).Request);
        return Pages.Of(ledger, page => page.Requests, listed);
    }
}
