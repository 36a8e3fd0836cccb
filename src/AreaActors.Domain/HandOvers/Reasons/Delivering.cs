using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>Hands on the bags whose named output is another area's, with a <see cref="Forwarding"/> for each border.</summary>
internal sealed class Delivering(Draft draft, Sender sender, Needs needs) : IHandOverReason
{
    private readonly Forwarding left = new(draft, sender, needs, Side.Left);
    private readonly Forwarding right = new(draft, sender, needs, Side.Right);

    public bool Covers(HandOverReason reason) => reason == HandOverReason.Delivery;

    public void Reset()
    {
        left.Reset();
        right.Reset();
    }

    /// <inheritdoc cref="Forwarding.BringUp"/>
    public void BringUp(bool onLanesOnly)
    {
        if (needs.HaveTerms)
        {
            left.BringUp(onLanesOnly);
            right.BringUp(onLanesOnly);
        }
    }

    public void AskWhenNear()
    {
        left.AskWhenNear();
        right.AskWhenNear();
    }

    public CrossingPlan PlanCrossing(OutgoingHandOver handOver) => Toward(handOver.Terms).PlanCrossing(handOver);

    public void Failed(HandOver terms) => Toward(terms).Failed(terms);

    public void Crossed(HandOver terms) => Toward(terms).Crossed(terms);

    private Forwarding Toward(HandOver terms) => draft.State.Shape.SideOf(terms.Output) == Side.Left ? left : right;
}
