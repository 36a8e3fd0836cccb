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
