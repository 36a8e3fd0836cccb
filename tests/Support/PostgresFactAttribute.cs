namespace AreaActors.TestSupport;

/// <summary>A test that is skipped where PostgreSQL is missing, except with CI=true, where it then fails.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute()
    {
        if (PostgresServer.Programs is null && Environment.GetEnvironmentVariable("CI") != "true")
        {
            Skip = "PostgreSQL is not installed.";
        }
    }
}
