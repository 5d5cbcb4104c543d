using System.Diagnostics;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>The throwaway PostgreSQL that <c>.ci/postgres</c> starts.</summary>
internal static class Postgres
{
    /// <summary>Its connection string; null when there is none.</summary>
    public static string Store { get; } = Environment.GetEnvironmentVariable("AMLDL_TEST_POSTGRES");

    /// <summary>Makes an empty database there, and gives its connection string.</summary>
    public static string NewStore()
    {
        var name = $"store_{Guid.NewGuid():N}";
        using var server = Database.At(Store);
        server.Execute($"CREATE DATABASE {name}");
        return $"{Store};Database={name}";
    }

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
