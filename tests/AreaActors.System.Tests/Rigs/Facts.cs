namespace AreaActors.SystemTests;

[AttributeUsage(AttributeTargets.Method)]
public sealed class SmallDiskFactAttribute : FactAttribute
{
    public SmallDiskFactAttribute() =>
        Skip = SmallDisk.IsPossible ? null : "A file system cannot be mounted in a namespace here.";
}

[AttributeUsage(AttributeTargets.Method)]
public class ClusterFactAttribute : UnixFactAttribute
{
    public ClusterFactAttribute() => Skip ??= new PostgresFactAttribute().Skip;
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class PartitionFactAttribute : ClusterFactAttribute
{
    public PartitionFactAttribute() =>
        Skip ??= NetworkNamespace.IsPossible ? null : "Network namespaces need root on Linux, and the program ip.";
}

/// <summary>A test that is skipped where the broker or the virtual vehicles are missing, except with CI=true, where it then fails.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class Vda5050FactAttribute : UnixFactAttribute
{
    public Vda5050FactAttribute()
    {
        var hasVehicles =
            Mosquitto.Find("node") is not null && Directory.Exists(Repository.PathOf("config/vda5050/node_modules"));
        if ((Mosquitto.Program is null || !hasVehicles) && Environment.GetEnvironmentVariable("CI") != "true")
        {
            Skip ??= "It needs mosquitto, node, and npm install --prefix config/vda5050.";
        }
    }
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class ShellToolsFactAttribute : UnixFactAttribute
{
    public ShellToolsFactAttribute() =>
        Skip ??= Array.TrueForAll(["bash", "curl", "sqlite3"], tool => Mosquitto.Find(tool) is not null)
            ? null
            : "It needs bash, curl and sqlite3.";
}
