namespace AreaActors.TestSupport;

/// <summary>A test that sends signals or makes links.</summary>
[AttributeUsage(AttributeTargets.Method)]
public class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() =>
        Skip = OperatingSystem.IsWindows() ? "Windows has no signals, and makes no links without a privilege." : null;
}
