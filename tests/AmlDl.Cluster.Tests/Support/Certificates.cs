using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace AmlDl.Cluster.Tests.Support;

internal static class Certificates
{
    /// <summary>Makes a new authority, and a certificate that it signs.</summary>
    public static ClusterSecurity Make(ScratchFolder folder, string name)
    {
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name} authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, until);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate =
            new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256).Create(authority, from, until, [1]);
        return new ClusterSecurity
        {
            Certificate = folder.Write($"{name}.crt", certificate.ExportCertificatePem()),
            Key = folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            Authority = folder.Write($"{name}-ca.crt", authority.ExportCertificatePem()),
        };
    }

    public static string[] Flags(ClusterSecurity security) =>
        ["--tls-cert", security.Certificate, "--tls-key", security.Key, "--tls-ca", security.Authority];
}
