using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Monitoring;

namespace AmlDl.Cluster.Tests;

public sealed class MonitoringTests
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);

    private readonly ConcurrentQueue<LogEntry> log = [];

    [Theory]
    [InlineData("GET /page?x=1 HTTP/1.1\r\nHost: any.invalid\r\n\r\n", "200 OK", "grüß\n")]
    [InlineData("GET /page HTTP/1.0\n\n", "200 OK", "grüß\n")]
    [InlineData("HEAD /page HTTP/1.1\r\n\r\n", "200 OK", "")]
    [InlineData("GET / HTTP/1.1\r\n\r\n", "404 Not Found", "wanted one of /page\n")]
    [InlineData("POST /page HTTP/1.1\r\n\r\n", "405 Method Not Allowed", "wanted GET or HEAD\n")]
    [InlineData("GET /page HTTP/1.1\r\n", "400 Bad Request", "wanted a request of HTTP 1\n")]
    [InlineData("\n\n", "400 Bad Request", "wanted a request of HTTP 1\n")]
    public async Task A_request_is_answered_also_while_another_connection_says_nothing(
        string request, string status, string body)
    {
        var pages = new Dictionary<string, Func<Task<Page>>>
        {
            ["/page"] = () => Task.FromResult(new Page(HttpStatusCode.OK, "grüß\n")),
        };
        using var server = new HttpServer(NodeSettings.HttpAt("0"), pages, log.Enqueue);
        using var silent = new TcpClient(Endpoint.Loopback, server.Endpoint.Port);
        using var client = new TcpClient(Endpoint.Loopback, server.Endpoint.Port);
        using var reader = new StreamReader(client.GetStream());
        client.Client.Send(Encoding.UTF8.GetBytes(request));
        client.Client.Shutdown(SocketShutdown.Send);

        var response = await reader.ReadToEndAsync();
        Assert.StartsWith($"HTTP/1.1 {status}\r\n", response, StringComparison.Ordinal);
        Assert.EndsWith($"\r\n\r\n{body}", response, StringComparison.Ordinal);
        Assert.Empty(log);
    }

    [Fact]
    public void The_watchdog_names_the_part_that_hangs_or_keeps_failing()
    {
        var never = new TaskCompletionSource().Task;
        var hanging = new Watchdog(new Dictionary<string, Func<Task>> { ["pump"] = () => never }, Moment);
        Assert.Contains(
            "cannot serve: its pump has not answered",
            Assert.Throws<UnavailableException>(() => hanging.Guard(never)).Message,
            StringComparison.Ordinal);

        var parts = new Dictionary<string, Func<Task>>
        {
            ["pump"] = () => Task.CompletedTask,
            ["valve"] = () => throw new IOException("It is stuck."),
        };
        Assert.Matches(
            @"its valve has not answered for \d+ s \(It is stuck\)",
            Assert.Throws<UnavailableException>(() => new Watchdog(parts, Moment * 2000).Guard(never)).Message);
    }

    [Fact]
    public async Task A_chore_outlasts_faults_that_may_pass_and_its_death_is_seen()
    {
        var faults = new Queue<Exception>(
            [new TransientException("later"), new InsufficientMemoryException(), new InvalidCastException()]);
        var chores = new Chores(log.Enqueue);
        chores.Repeat(Moment, () => throw faults.Dequeue(), default);

        await Assert.ThrowsAsync<InvalidCastException>(() => chores.WatchAsync(default).WaitAsync(Eventually.Limit));
        Assert.Equal(["later", "a chore ran out of memory"], log.Select(entry => entry.Message));
    }

    [Fact]
    public void A_fault_that_lasts_is_logged_once_and_counted_each_time()
    {
        var node = new NodeLog(log.Enqueue);
        LogEntry[] entries =
        [
            LogEntry.Warning("store-failed", "full"),
            LogEntry.Warning("store-failed", "down"),
            LogEntry.Warning("member-unreachable", "a:1"),
            LogEntry.Info("member-reachable", "a:1"),
        ];
        Array.ForEach([.. entries, .. entries], node.Write);

        Assert.Equal([.. entries, .. entries[2..]], log);
        Assert.Equal(new() { ["store-failed"] = 4, ["member-unreachable"] = 2 }, node.CountFaults());
    }
}
