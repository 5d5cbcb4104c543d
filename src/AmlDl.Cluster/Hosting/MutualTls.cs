using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;
using AmlDl.Core.Text;

namespace AmlDl.Cluster.Hosting;

/// <summary>
/// Both ends of each connection show a certificate, and trust the cluster's own authority and no other.
/// </summary>
internal sealed class MutualTls
{
    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection authorities = [];

    private MutualTls(string certificate, string key, string authority)
    {
        var certificateText = ReadPem(certificate, "CERTIFICATE");
        var keyText = ReadPem(key, "PRIVATE KEY");
        try
        {
            authorities.ImportFromPem(ReadPem(authority, "CERTIFICATE"));

            // Windows cannot use in TLS a key that has only ever been in memory.
            using var pair = X509Certificate2.CreateFromPem(certificateText, keyText);
            own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new InputException($"cannot use {certificate} with {key} and {authority}: {failure.Message}");
        }

        if (Objection(own) is { } objection)
        {
            throw new InputException(
                $"{authority} does not vouch for this certificate: {objection}", new SourceLocation(certificate));
        }
    }

    /// <summary>The certificates to use with <paramref name="endpoints"/>; null for plain TCP.</summary>
    /// <exception cref="InputException">A file is bad or missing, or plain TCP is not allowed there.</exception>
    public static MutualTls? For(ClusterSecurity security, IEnumerable<Endpoint> endpoints) => security switch
    {
        { Certificate: { } certificate, Key: { } key, Authority: { } authority } =>
            new MutualTls(certificate, key, authority),
        not { Certificate: null, Key: null, Authority: null } =>
            throw new InputException("found only some of --tls-cert, --tls-key and --tls-ca, wanted all three"),
        { Insecure: false } when endpoints.FirstOrDefault(endpoint => !endpoint.IsLoopback) is { } exposed =>
            throw new InputException(
                $"{exposed.Host} is not a loopback address, so it needs --tls-cert, --tls-key and --tls-ca; "
                + "or --insecure, on a network that only trusted machines reach"),
        _ => null,
    };

    /// <summary>Settings for Akka that tell <paramref name="refused"/> why a peer was turned away.</summary>
    public DotNettySslSetup ToSetup(Action<string> refused) => new(
        own,
        suppressValidation: false,
        requireMutualAuthentication: true,
        (peer, _, _, _, _) =>
        {
            if ((peer is null ? "there is none" : Objection(peer)) is not { } objection)
            {
                return true;
            }

            refused($"the certificate of a peer is not trusted: {objection}");
            return false;
        });

    private static string ReadPem(string path, string label)
    {
        var text = SourceText.Load(path, Limits.Default).Text;
        return text.Contains($"{label}-----", StringComparison.Ordinal)
            ? text
            : throw new InputException(
                $"found no PEM block, wanted one that begins with -----BEGIN {label}-----", new SourceLocation(path));
    }

    private string? Objection(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        if (chain.Build(certificate))
        {
            return null;
        }

        var reasons = chain.ChainStatus.Select(status => status.StatusInformation.Trim());
        return $"{certificate.Subject}: {string.Join(", ", reasons)}";
    }
}
