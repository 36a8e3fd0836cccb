using AreaActors.Actors;

namespace AreaActors.Server.Http;

/// <summary>Ends a call with a refusal from deep in its checks. <see cref="ProblemMiddleware"/> answers with it.</summary>
internal sealed class RefusedException(Refusal refusal) : Exception(refusal.Reason)
{
    public Refusal Refusal { get; } = refusal;

    public static RefusedException Invalid(string reason) => new(new Refusal(RefusalKind.Invalid, reason));
}
