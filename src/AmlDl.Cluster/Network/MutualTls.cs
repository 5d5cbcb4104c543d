using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using AmlDl.Cluster.Hosting;

namespace AmlDl.Cluster.Network;

/// <summary>
/// Both ends of each connection show a certificate, and trust the cluster's own authority and no other. Files that
/// have changed count from the next connection on. Any thread may use it.
/// </summary>
internal sealed class MutualTls
{
    private readonly Lock renewing = new();
    private readonly string[] files;
    private Credentials current;
    private (DateTime, long)[] stamps;

    private MutualTls(params string[] files)
    {
        this.files = files;
        stamps = Array.ConvertAll(files, StampOf);
        current = Load();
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

    /// <summary>What the files hold now; or while they do not go together, what they held before.</summary>
    public Credentials Latest(Action<LogEntry> log)
    {
        lock (renewing)
        {
            var latest = Array.ConvertAll(files, StampOf);
            try
            {
                if (!latest.SequenceEqual(stamps))
                {
                    current = Load();
                    stamps = latest;
                    log(LogEntry.Info("certificate-renewed", $"{files[0]} is good until {current.Expiry:u}"));
                }
            }
            catch (AmlException failure)
            {
                log(LogEntry.Warning("certificate-failed", $"the earlier certificate stays in use: {failure.Message}"));
            }

            return current;
        }
    }

    /// <summary>Shakes hands over a connection that this process has accepted, or has made.</summary>
    /// <exception cref="AuthenticationException">That failed. The message has the reason.</exception>
    public async Task<Stream> SecureAsync(
        Stream plain, bool isServer, Action<LogEntry> log, CancellationToken cancellation)
    {
        var credentials = Latest(log);
        string? objection = null;
        var stream = new SslStream(plain, leaveInnerStreamOpen: false, Trusts);
        try
        {
            // A resumed session would pass by the check of a certificate that has run out since.
            await (isServer
                ? stream.AuthenticateAsServerAsync(
                    new SslServerAuthenticationOptions
                    {
                        ServerCertificateContext = credentials.Shown,
                        ClientCertificateRequired = true,
                        CertificateChainPolicy = credentials.Policy(),
                        AllowTlsResume = false,
                    },
                    cancellation)
                : stream.AuthenticateAsClientAsync(
                    new SslClientAuthenticationOptions
                    {
                        TargetHost = Endpoint.SystemName,
                        ClientCertificateContext = credentials.Shown,
                        CertificateChainPolicy = credentials.Policy(),
                        AllowTlsResume = false,
                    },
                    cancellation));
            return stream;
        }
        catch (Exception failure)
        {
            await stream.DisposeAsync();
            throw new AuthenticationException(
                objection is not null ? $"its certificate is not trusted: {objection}"
                : failure is OperationCanceledException ? "it does not answer the TLS handshake"
                : $"the TLS handshake failed: {failure.GetBaseException().Message.TrimEnd('.')}");
        }

        bool Trusts(object sender, X509Certificate? peer, X509Chain? chain, SslPolicyErrors errors)
        {
            objection = peer is X509Certificate2 shown
                ? credentials.Objection(shown, chain?.ChainPolicy.ExtraStore ?? [])
                : "there is none";
            return objection is null;
        }
    }

    /// <summary>Follows links, since stores of secrets renew a file by pointing its link elsewhere.</summary>
    private static (DateTime, long) StampOf(string path)
    {
        try
        {
            var file = new FileInfo(path);
            file = (FileInfo?)file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
            return (file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return default;
        }
    }

    private Credentials Load() => new(files[0], files[1], files[2]);
}
