using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// The rules of one kind of call. A kind implements <see cref="ILedgerCall"/> or <see cref="IAreaCall"/>, and
/// the coordinator lists it under its <see cref="Command.Action"/>.
/// </summary>
internal interface ICallRules
{
    /// <summary>What is wrong with the command whatever the state of the store, or null.</summary>
    string? CheckForm(Command command);

    /// <summary>The refusal that the ledger's present state calls for, or null.</summary>
    /// <param name="command">A command that has passed <see cref="CheckForm"/>.</param>
    /// <param name="hasAskedAreas">False until the areas have said which bags they are unloading.</param>
    Reply? CheckState(Command command, bool hasAskedAreas);
}

/// <summary>A call that takes effect at one instant, in one entry of the coordinator's journal.</summary>
internal interface ILedgerCall : ICallRules
{
    /// <summary>The flights whose unloading the call races with. Their areas lock them before the call is applied.</summary>
    List<string> FlightsToLock(Command command) => [];

    /// <summary>Why the call must be tried again later, because an area may be unloading a bag that it needs. Or null.</summary>
    string? WhyNotYet(Command command, TakingBack takingBack) => null;

    /// <summary>Records the call's events, tells the areas, announces it, and gives its answer.</summary>
    Reply Apply(Call call, TakingBack takingBack);

    /// <summary>Records whatever a refused call leaves behind.</summary>
    void Refused(Call call, Reply refusal) { }
}

/// <summary>A call that areas carry out. It is answered once they have confirmed it.</summary>
internal interface IAreaCall : ICallRules
{
    /// <summary>The areas that must confirm the ticket, each with its note. An area that has had that note gets null.</summary>
    List<(int Area, Note? Note)> NotesFor(Call call, long ticket);

    /// <summary>Runs once the notes are told.</summary>
    void Told(Call call) { }

    /// <summary>Asks a further area once the first has answered. False if the call has no further step.</summary>
    bool TryGoOn(PendingCall call) => false;

    /// <summary>
    /// Ends the wait: records it as settled, and gives the answer. Null leaves both to <see cref="CallTiming"/>, which suits a
    /// call whose notes are the whole change.
    /// </summary>
    Reply? Conclude(PendingCall call) => null;
}
