namespace AmlDl.Cluster.Protocol;

/// <summary>
/// Results equal the local ones only if every process runs the same algorithms, so releases do not mix.
/// </summary>
internal static class Release
{
    public static string Current { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);
}
