namespace AmlDl;

/// <summary>
/// How a process proves itself to a cluster. Beyond loopback it needs all three files, or to be insecure.
/// </summary>
public sealed record ClusterSecurity
{
    /// <summary>The PEM file of this process's certificate.</summary>
    public string? Certificate { get; init; }

    /// <summary>The PEM file of that certificate's private key.</summary>
    public string? Key { get; init; }

    /// <summary>The PEM file of the authority that signs the certificates of the cluster's nodes and clients.</summary>
    public string? Authority { get; init; }

    /// <summary>Allows plain TCP beyond loopback, where anyone who reaches a node can read and submit jobs.</summary>
    public bool Insecure { get; init; }
}
