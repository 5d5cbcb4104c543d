using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace AmlDl.Cluster.Tests.Support;

internal static class Certificates
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    /// <summary>Makes a new authority, and a certificate that it signs.</summary>
    public static ClusterSecurity Make(ScratchFolder folder, string name)
    {
        var authority = Authority($"{name} authority");
        return Write(folder, name, [Issue(name, authority)], authority);
    }

    /// <summary>A root, or with a <paramref name="parent"/> an intermediate authority.</summary>
    public static X509Certificate2 Authority(string name, X509Certificate2 parent = null) =>
        Sign(name, parent, Now.AddDays(9), X509BasicConstraintsExtension.CreateForCertificateAuthority());

    public static X509Certificate2 Issue(string name, X509Certificate2 authority, int days = 1) =>
        Sign(name, authority, Now.AddDays(days), X509BasicConstraintsExtension.CreateForEndEntity());

    /// <summary>Writes the three files, or writes them anew. The key is that of the first in the chain.</summary>
    public static ClusterSecurity Write(
        ScratchFolder folder, string name, X509Certificate2[] chain, params X509Certificate2[] trusted) => new()
        {
            Certificate = folder.Write($"{name}.crt", PemOf(chain)),
            Key = folder.Write($"{name}.key", chain[0].GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem()),
            Authority = folder.Write($"{name}-ca.crt", PemOf(trusted)),
        };

    public static string[] Flags(ClusterSecurity security) =>
        ["--tls-cert", security.Certificate, "--tls-key", security.Key, "--tls-ca", security.Authority];

    private static string PemOf(X509Certificate2[] certificates) =>
        new X509Certificate2Collection(certificates).ExportCertificatePems();

    private static X509Certificate2 Sign(string name, X509Certificate2 signer, DateTimeOffset until, X509Extension use)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(use);
        var signature = X509SignatureGenerator.CreateForECDsa(signer?.GetECDsaPrivateKey() ?? key);
        var issuer = signer?.SubjectName ?? request.SubjectName;
        return request.Create(issuer, signature, Now.AddDays(-9), until, Guid.NewGuid().ToByteArray())
            .CopyWithPrivateKey(key);
    }
}
