using System.Diagnostics;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>The throwaway PostgreSQL that <c>.ci/postgres</c> starts.</summary>
internal static class Postgres
{
    /// <summary>Its connection string; null when there is none.</summary>
    public static string Store { get; } = Environment.GetEnvironmentVariable("AMLDL_TEST_POSTGRES");

    /// <summary>Starts or stops the server.</summary>
    public static void Control(string verb)
    {
        using var control = Process.Start(Environment.GetEnvironmentVariable("AMLDL_TEST_POSTGRES_CONTROL"), verb);
        control.WaitForExit();
        Assert.Equal(0, control.ExitCode);
    }
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute()
    {
        Skip = Postgres.Store is null ? ".ci/postgres runs this test, with a server of its own." : null;
    }
}
