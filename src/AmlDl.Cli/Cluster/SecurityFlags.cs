using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Cluster;

/// <summary>The flags by which nodes and clients prove themselves.</summary>
internal static class SecurityFlags
{
    public static Option<string> Certificate { get; } =
        Flags.Value("--tls-cert", "FILE", "This process's certificate (PEM).");

    public static Option<string> Key { get; } =
        Flags.Value("--tls-key", "FILE", "That certificate's private key (PEM).");

    public static Option<string> Authority { get; } =
        Flags.Value("--tls-ca", "FILE", "The cluster's certificate authority (PEM).");

    public static Option<bool> Insecure { get; } = Flags.Switch("--insecure", "Allow plain TCP beyond loopback.");

    public static IReadOnlyList<Option> Options { get; } = [Certificate, Key, Authority, Insecure];

    /// <summary>The flags, with <paramref name="otherwise"/> for those that are not given.</summary>
    public static ClusterSecurity Read(Invocation invocation, ClusterSecurity otherwise) => new()
    {
        Certificate = invocation.Text(Certificate) ?? otherwise.Certificate,
        Key = invocation.Text(Key) ?? otherwise.Key,
        Authority = invocation.Text(Authority) ?? otherwise.Authority,
        Insecure = invocation.Has(Insecure) || otherwise.Insecure,
    };
}
