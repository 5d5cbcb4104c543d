using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Hosting;
using Google.Protobuf;

namespace AmlDl.Cluster.Client;

/// <summary>A cluster of one node inside this process, with a store in a temporary folder.</summary>
internal sealed class EmbeddedLink : ILink
{
    private readonly CancellationTokenSource leave = new();
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("amldl-embedded-");
    private readonly Node node;
    private readonly Task running;

    public EmbeddedLink(int threads)
    {
        var settings = new NodeSettings
        {
            Port = 0,
            Store = Path.Combine(folder.FullName, "store.db"),
            Threads = threads,
            IsDurable = false,
            MaxJobBytes = long.MaxValue,

            // Nobody can fetch a result later, and a script may run jobs for days.
            KeepJobs = TimeSpan.FromMinutes(10),
        };
        node = new Node(settings, _ => { });
        running = Task.Run(() => node.RunAsync(leave.Token));
    }

    public string Name => "embedded";

    public async Task<TReply> CallAsync<TReply>(IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage
    {
        await await Task.WhenAny(running, node.Ready).WaitAsync(cancellation);
        return await new Caller(node.Gateway, "the embedded node", TimeSpan.Zero)
            .CallAsync<TReply>(request, cancellation);
    }

    public void Dispose()
    {
        leave.Cancel();
        Task.WaitAny(running);
        node.Dispose();
        leave.Dispose();
        try
        {
            folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // A job that is still winding down has the store open. The system clears its temporary files.
        }
    }
}
