using AreaActors.Planning;

namespace AreaActors.Actors;

/// <summary>
/// A store's settings. They are read from the configuration section <see cref="Section"/>, and checked when the host starts.
/// </summary>
public sealed class ShuttleStoreOptions
{
    /// <summary>The name of the configuration section.</summary>
    public const string Section = "ShuttleStore";

    /// <summary>
    /// The path of the layout file. With neither this nor <see cref="Layout"/>, the store has <see cref="Layout.Paper"/>.
    /// </summary>
    public string? LayoutFile { get; set; }

    /// <summary>A layout given in code. It wins over <see cref="LayoutFile"/>.</summary>
    public Layout? Layout { get; set; }

    /// <summary>The path of a SQLite file, or a <c>postgres://user@host:port/database</c> URL.</summary>
    public string Database { get; set; } = "area-actors.db";

    /// <summary>How bags are placed and retrieved. It may change between runs.</summary>
    public StrategyKind Strategy { get; set; } = StrategyKind.Lean;

    /// <summary>How many times as fast as the wall's the floor's clock runs. Leave it at 1 for real shuttles.</summary>
    public double Speed { get; set; } = 1;

    /// <summary>
    /// For how long, by the wall's clock, finished bags and requests can be looked up and idempotency keys are remembered.
    /// </summary>
    public TimeSpan Retention { get; set; } = TimeSpan.FromHours(24);

    /// <summary>The most bags that may wait at one input.</summary>
    public int MaxQueueLength { get; set; } = 10_000;

    /// <summary>For how long, by the wall's clock, a queue may stand or a request get no bag before an alarm is raised.</summary>
    public TimeSpan AlarmAfter { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// How long past due, by the wall's clock, a bag may be that no request is owed, before an alarm is raised.
    /// </summary>
    public TimeSpan ForgottenAfter { get; set; } = TimeSpan.FromMinutes(30);

    /// <summary>How long a call waits before it is answered with <see cref="RefusalKind.Unavailable"/>.</summary>
    public TimeSpan CallTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Journal entries older than this, by the wall's clock, are deleted once snapshots cover them. Null keeps all history.
    /// </summary>
    public TimeSpan? PruneHistoryAfter { get; set; }

    /// <summary>
    /// Runs the store on the Akka.NET actor system that the host has registered, instead of one of its own. If that system is
    /// clustered, the store spreads over its cluster, and <see cref="Cluster"/> must be left unset.
    /// </summary>
    public bool UseHostActorSystem { get; set; }

    /// <summary>
    /// Lets a store that has run on the other kind of floor change to this one. Without it, such a start is refused.
    /// </summary>
    public StoreFloor? ChangeFloorTo { get; set; }

    /// <summary>How this node joins others. Without an address, the store runs on one node.</summary>
    public StoreClusterOptions Cluster { get; } = new();

    /// <summary>Whether the host feeds the store made-up bags.</summary>
    internal bool IsDemo { get; set; }
}

/// <summary>
/// A node's place in a cluster. A cluster needs PostgreSQL, and two nodes or more to survive the loss of one.
/// </summary>
public sealed class StoreClusterOptions
{
    /// <summary>The <c>HOST:PORT</c> that this node listens on, and by which the others reach it.</summary>
    public string? Address { get; set; }

    /// <summary>
    /// The addresses to join by: the same list on every node. Any of them founds the cluster, if none is running.
    /// </summary>
    public IList<string> Seeds { get; } = [];

    /// <summary>A PKCS#12 file with this node's certificate and private key. Setting it turns on mutual TLS.</summary>
    public string? CertificateFile { get; set; }

    /// <summary>The password of <see cref="CertificateFile"/>, if it has one.</summary>
    public string? CertificatePassword { get; set; }

    /// <summary>
    /// A PEM file of the authorities that sign the nodes' certificates. Without it, a peer must show this node's own certificate.
    /// </summary>
    public string? AuthorityFile { get; set; }

    /// <summary>
    /// Allows an address beyond loopback without TLS. Anyone who can reach the port can then command the store.
    /// </summary>
    public bool AllowUnencrypted { get; set; }
}
