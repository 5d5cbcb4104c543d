namespace AmlDl.Cluster.Closing;

/// <summary>Which constants of a partition are of interest outside it, in one flight.</summary>
/// <param name="IsShared">For each, whether another partition may have it.</param>
/// <param name="Asked">Those that the check shard wants to hear of.</param>
internal sealed record Audience(bool[] IsShared, HashSet<int> Asked)
{
    public bool Wants(int constant) => IsShared[constant] || Asked.Contains(constant);
}
