namespace AreaActors.Domain.Protocol;

// Messages share one instance, so it is never changed once it is set on a message.
internal sealed partial class Terms
{
    public static Terms None { get; } = new();

    /// <summary>The terms of a new request, for which a priority of 0 is the same as none.</summary>
    public static Terms Of(string output, int priority, string sequence) =>
        priority == 0 && output.Length + sequence.Length == 0 ? None : Given(output, priority == 0 ? null : priority, sequence);

    /// <summary>A new instance. An empty text or a null stands for a term that is not given.</summary>
    public static Terms Given(string output, int? priority, string sequence, long? notBeforeMs = null)
    {
        var terms = new Terms { Output = output, Sequence = sequence };
        if (priority is not null)
        {
            terms.Priority = priority.Value;
        }

        if (notBeforeMs is not null)
        {
            terms.NotBeforeMs = notBeforeMs.Value;
        }

        return terms;
    }

    /// <summary>These terms, with each term that the change gives in place of the old term.</summary>
    public Terms With(Terms change)
    {
        var changed = Clone();
        changed.MergeFrom(change);
        if (changed.Priority == 0)
        {
            changed.ClearPriority();
        }

        return changed;
    }

    /// <summary>
    /// These terms with the opening time of the call's first try, if the two times are the same on the wall's clock or on the
    /// floor's.
    /// </summary>
    public Terms WithTheTimeOf(Terms first)
    {
        var isSame = NotBeforeWallTicks == first.NotBeforeWallTicks || NotBeforeMs == first.NotBeforeMs;
        if (!(HasNotBeforeWallTicks && first.HasNotBeforeWallTicks && isSame))
        {
            return this;
        }

        var aligned = Clone();
        (aligned.NotBeforeMs, aligned.NotBeforeWallTicks) = (first.NotBeforeMs, first.NotBeforeWallTicks);
        return aligned;
    }

    public Terms WithEvenIfHeld(bool evenIfHeld) => evenIfHeld ? With(new Terms { EvenIfHeld = true }) : this;

    public Terms? OrNull() => Equals(None) ? null : this;
}

// The four messages that carry terms. Each reads them from the fields of format 2 if it was stored in that format.
internal sealed partial class Command
{
    public Terms Terms
    {
        get => StoredTerms ?? Terms.Of(OldOutput, OldPriority, OldSequence);
        set => (StoredTerms, OldOutput, OldPriority, OldSequence) = (value.OrNull(), "", 0, "");
    }

    public string Output => StoredTerms?.Output ?? OldOutput;

    public int Priority => StoredTerms?.Priority ?? OldPriority;

    public string Sequence => StoredTerms?.Sequence ?? OldSequence;
}

internal sealed partial class LedgerRequest
{
    public Terms Terms
    {
        get => StoredTerms ?? Terms.Of(OldOutput, OldPriority, OldSequence);
        set => (StoredTerms, OldOutput, OldPriority, OldSequence) = (value.OrNull(), "", 0, "");
    }

    public string Output => StoredTerms?.Output ?? OldOutput;

    public int Priority => StoredTerms?.Priority ?? OldPriority;

    public string Sequence => StoredTerms?.Sequence ?? OldSequence;
}

internal sealed partial class RequestView
{
    public Terms Terms
    {
        get => StoredTerms ?? Terms.Of(OldOutput, OldPriority, OldSequence);
        set => (StoredTerms, OldOutput, OldPriority, OldSequence) = (value.OrNull(), "", 0, "");
    }

    public string Output => StoredTerms?.Output ?? OldOutput;

    public int Priority => StoredTerms?.Priority ?? OldPriority;

    public string Sequence => StoredTerms?.Sequence ?? OldSequence;
}

internal sealed partial class Share
{
    public Terms Terms
    {
        get => StoredTerms ?? Terms.Of(OldOutput, OldPriority, OldSequence);
        set => (StoredTerms, OldOutput, OldPriority, OldSequence) = (value.OrNull(), "", 0, "");
    }

    public string Output => StoredTerms?.Output ?? OldOutput;

    public int Priority => StoredTerms?.Priority ?? OldPriority;

    public string Sequence => StoredTerms?.Sequence ?? OldSequence;
}
