using System.Globalization;
using Akka.Cluster;

namespace AmlDl.Cluster.Hosting;

/// <summary>A node states its memory as a role, which every member learns together with its address.</summary>
internal static class MemoryRole
{
    private const string Prefix = "memory-";

    /// <summary>The bytes that the collector lets this process use.</summary>
    public static long Own => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static string Setting => $"akka.cluster.roles = [{Prefix}{Own.ToString(CultureInfo.InvariantCulture)}]";

    public static long Of(Member member) => member.Roles
        .Where(role => role.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(role => long.Parse(role.AsSpan(Prefix.Length), CultureInfo.InvariantCulture))
        .FirstOrDefault(Own);
}
