using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Client;

/// <summary>
/// Sends the parts of a job in the background, while later ones are being made. When too many bytes are on their way,
/// writing waits, so the client goes at the pace of the link and the store. One thread may use it at a time.
/// </summary>
/// <param name="connecting">The way to the cluster, which need not be there for the first few megabytes.</param>
/// <param name="job">The job's id.</param>
/// <param name="cancellation">Gives the upload up.</param>
internal sealed class PartSender(Task<ClusterClient> connecting, string job, CancellationToken cancellation)
    : IParts, IDisposable
{
    private const int PiecesAtOnce = 4;
    private const long MostBytesOnTheirWay = 24 << 20;

    private readonly CancellationTokenSource over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly Queue<(Task Sending, int Bytes)> onTheirWay = [];
    private readonly Task[] lanes = [.. Enumerable.Repeat(Task.CompletedTask, PiecesAtOnce)];
    private Task<Upload>? opening;
    private long pieces;
    private long written;
    private long sent;

    public ClusterClient Client => connecting.GetAwaiter().GetResult();

    /// <summary>Hears of the bytes that are stored, whenever this has to wait for them.</summary>
    public IProgress<WorkProgress>? Progress { get; set; }

    /// <exception cref="AmlException">An earlier piece was refused, or the cluster cannot be reached.</exception>
    public void Put(string part, int index, Piece piece)
    {
        var token = over.Token;
        Interlocked.Add(ref written, piece.Data.Length);
        var open = opening ??= Task.Run(OpenAsync, token);
        ref var lane = ref lanes[pieces++ % PiecesAtOnce];
        var earlier = lane;
        onTheirWay.Enqueue((lane = Task.Run(SendAsync, token), piece.Data.Length));
        WaitUntil(() => written - sent <= MostBytesOnTheirWay);

        async Task SendAsync()
        {
            await earlier;
            await (await open).PutAsync(part, index, piece, token);
        }
    }

    public Piece Get(string part, int index)
    {
        WaitUntil(() => false);
        return Client.Get(job, part, index, cancellation);
    }

    /// <summary>Makes it a job. From then on it does not need this client.</summary>
    public void Submit(JobRequest request)
    {
        WaitUntil(() => false);
        cancellation.ThrowIfCancellationRequested();
        opening!.GetAwaiter().GetResult().Submit(request);
    }

    public void Dispose()
    {
        over.Cancel();
        Task.WaitAny([Task.WhenAll([opening ?? Task.CompletedTask, .. lanes])], CancellationToken.None);
        if (opening is { IsCompletedSuccessfully: true })
        {
            opening.Result.Dispose();
        }

        over.Dispose();
    }

    private async Task<Upload> OpenAsync() =>
        new(await connecting.WaitAsync(over.Token), job, Interlocked.Read(ref written), over.Token);

    /// <summary>Takes note of what has been stored or refused, and waits for more until it is enough or all.</summary>
    private void WaitUntil(Func<bool> isEnough)
    {
        while (onTheirWay.TryPeek(out var oldest) && (oldest.Sending.IsCompleted || !isEnough()))
        {
            oldest.Sending.GetAwaiter().GetResult();
            sent += onTheirWay.Dequeue().Bytes;
            Progress?.Report(new WorkProgress("bytes sent", sent, written));
        }
    }
}
