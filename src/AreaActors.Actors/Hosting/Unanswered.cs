using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Hosting;

/// <summary>What a caller is told when no machine answers.</summary>
internal static class Unanswered
{
    public static StoreResult<Reply> NotRunning { get; } = Unavailable("The store is not running.");

    public static StoreResult<Reply> DatabaseAway { get; } = Unavailable("The store's database is away. Try again shortly.");

    public static StoreResult<Reply> By(MachineId id, Mail mail, Layout layout)
    {
        var name = id.IsCoordinator ? "The coordinator" : $"Area {layout.Areas[id.Area].Id}";
        return Unavailable(
            mail.Call is null
                ? $"{name} is away. Try again shortly."
                : $"{name} has not confirmed the change, which may yet take effect. Repeat it with the same idempotency key."
        );
    }

    private static StoreResult<Reply> Unavailable(string reason) => new(new Refusal(RefusalKind.Unavailable, reason));
}
