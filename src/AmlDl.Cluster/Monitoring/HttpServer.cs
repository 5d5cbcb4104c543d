using System.Net;
using System.Net.Sockets;
using System.Text;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Network;

namespace AmlDl.Cluster.Monitoring;

/// <summary>A page of plain text.</summary>
internal sealed record Page(HttpStatusCode Status, string Text);

/// <summary>
/// Answers GET and HEAD for a few fixed paths, with one request on each connection. The HttpListener of .NET would
/// refuse a request that names the host otherwise than the address that it listens on, as probes and proxies do.
/// </summary>
internal sealed class HttpServer : IDisposable
{
    private const int MostRequestBytes = 16 << 10;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Socket listener;
    private readonly IReadOnlyDictionary<string, Func<Task<Page>>> pages;

    /// <exception cref="UnavailableException">It cannot listen there.</exception>
    public HttpServer(Endpoint endpoint, IReadOnlyDictionary<string, Func<Task<Page>>> pages, Action<LogEntry> log)
    {
        this.pages = pages;
        listener = Listeners.Open(endpoint);
        Endpoint = new Endpoint(endpoint.Host, Listeners.PortOf(listener));
        _ = Listeners.AcceptAsync(listener, ServeAsync, log);
    }

    public Endpoint Endpoint { get; }

    public void Dispose() => listener.Dispose();

    /// <summary>Reads up to the empty line, and gives the words of the first; none if that never comes.</summary>
    private static async Task<string[]> ReadRequestAsync(Socket socket)
    {
        using var patience = new CancellationTokenSource(Patience);
        var buffer = new byte[MostRequestBytes];
        var length = 0;
        while (buffer.AsSpan(0, length).IndexOf("\n\r\n"u8) < 0 && buffer.AsSpan(0, length).IndexOf("\n\n"u8) < 0)
        {
            var count = length < buffer.Length ? await socket.ReceiveAsync(buffer.AsMemory(length), patience.Token) : 0;
            if (count == 0)
            {
                return [];
            }

            length += count;
        }

        return Encoding.Latin1.GetString(buffer, 0, Array.IndexOf(buffer, (byte)'\n')).TrimEnd().Split(' ');
    }

    private async Task ServeAsync(Socket socket)
    {
        var request = await ReadRequestAsync(socket);
        var page = request switch
        {
            not [_, _, "HTTP/1.0" or "HTTP/1.1"] => new Page(HttpStatusCode.BadRequest, "wanted a request of HTTP 1\n"),
            [not ("GET" or "HEAD"), ..] => new Page(HttpStatusCode.MethodNotAllowed, "wanted GET or HEAD\n"),
            _ when pages.TryGetValue(request[1].Split('?')[0], out var make) => await make(),
            _ => new Page(HttpStatusCode.NotFound, $"wanted one of {string.Join(", ", pages.Keys)}\n"),
        };
        using var status = new HttpResponseMessage(page.Status);
        string[] lines =
        [
            $"HTTP/1.1 {(int)page.Status} {status.ReasonPhrase}",
            "Content-Type: text/plain; version=0.0.4; charset=utf-8",
            $"Content-Length: {Encoding.UTF8.GetByteCount(page.Text)}",
            "Allow: GET, HEAD",
            "Connection: close",
            "",
            request is ["HEAD", ..] ? "" : page.Text,
        ];
        using var patience = new CancellationTokenSource(Patience);
        await socket.SendAsync(Encoding.UTF8.GetBytes(string.Join("\r\n", lines)), patience.Token);
    }
}
