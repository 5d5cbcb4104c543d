using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using AmlDl.Core.Text;

namespace AmlDl.Cluster.Network;

/// <summary>A certificate with its key and chain, and the authorities to trust, as their files were once.</summary>
internal sealed class Credentials
{
    private readonly X509Certificate2Collection chain = [];
    private readonly X509Certificate2Collection authorities = [];

    /// <exception cref="InputException">A file is bad or missing, or they do not go together.</exception>
    public Credentials(string certificate, string key, string authority)
    {
        var certificateText = ReadPem(certificate, "CERTIFICATE");
        var keyText = ReadPem(key, "PRIVATE KEY");
        try
        {
            authorities.ImportFromPem(ReadPem(authority, "CERTIFICATE"));
            chain.ImportFromPem(certificateText);

            // Windows cannot use in TLS a key that has only ever been in memory.
            using var pair = X509Certificate2.CreateFromPem(certificateText, keyText);
            var own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), password: null);
            Shown = SslStreamCertificateContext.Create(own, [.. chain, .. authorities], offline: true);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new InputException($"cannot use {certificate} with {key} and {authority}: {failure.Message}");
        }

        if (OwnObjection() is { } objection)
        {
            throw new InputException(
                $"{authority} does not vouch for this certificate: {objection}", new SourceLocation(certificate));
        }
    }

    /// <summary>What a peer is shown: the certificate, and those of the intermediate authorities.</summary>
    public SslStreamCertificateContext Shown { get; }

    /// <summary>When the certificate, or one that is shown with it, runs out.</summary>
    public DateTimeOffset Expiry =>
        Shown.IntermediateCertificates.Append(Shown.TargetCertificate).Min(certificate => certificate.NotAfter);

    /// <summary>Builds chains from what is at hand, with no help from the system's authorities or a network.</summary>
    public X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,

            // The authority to trust need not be a root, so Objection looks for it in the chain.
            VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    /// <summary>Why peers with the same authorities would not trust this certificate now; null if they would.</summary>
    public string? OwnObjection() => Objection(Shown.TargetCertificate, chain);

    /// <summary>Why a certificate is not trusted; null if it is.</summary>
    public string? Objection(X509Certificate2 certificate, X509Certificate2Collection intermediates)
    {
        using var built = new X509Chain { ChainPolicy = Policy() };
        built.ChainPolicy.ExtraStore.AddRange(intermediates);
        if (!built.Build(certificate))
        {
            var reasons = built.ChainStatus.Select(status => status.StatusInformation.Trim());
            return $"{certificate.Subject}: {string.Join(", ", reasons)}";
        }

        return built.ChainElements.Any(link => IsAuthority(link.Certificate))
            ? null
            : $"{certificate.Subject}: its chain ends at {built.ChainElements[^1].Certificate.Issuer}, "
                + "which is not one of the cluster's authorities";
    }

    private static string ReadPem(string path, string label)
    {
        var text = SourceText.Load(path, Limits.Default).Text;
        return text.Contains($"{label}-----", StringComparison.Ordinal)
            ? text
            : throw new InputException(
                $"found no PEM block, wanted one that begins with -----BEGIN {label}-----", new SourceLocation(path));
    }

    // Equals compares only the issuer's name and the serial number.
    private bool IsAuthority(X509Certificate2 certificate) =>
        authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span));
}
