using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Closing;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Closure;
using Google.Protobuf;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Holds one partition of the positive duples, and for each block in flight the rows of the constants that they name.
/// Those rows are all that it would lose by dying, and the check shards then start those blocks again.
/// </summary>
internal sealed class TheoryShard : IService, IDisposable
{
    private readonly Workplace workplace;
    private readonly Held<Partition> partition;
    private readonly Held<bool[]> isShared;
    private readonly Held<Shortcut> shortcut;
    private readonly Action<Sets> keep;
    private readonly Dictionary<int, Berth> berths = [];
    private bool isDisposed;

    public TheoryShard(Workplace workplace, JobData data, int number)
    {
        this.workplace = workplace;
        partition = new(async () =>
        {
            var duples = await data.Duples.GetAsync();
            return await workplace.LoadAsync(() => new Partition(duples.ReadDealt(number)));
        });
        isShared = new(async () => (await partition.GetAsync()).SharedUnder(await data.Routes.GetAsync()));
        shortcut = new(async () =>
            (await partition.GetAsync()).UnpackShortcut(Sets.Parser.ParseFrom(data.Read(PartNames.Shortcut(number)))));
        keep = share => data.Write(PartNames.Shortcut(number), share.ToByteArray());
    }

    public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation) => request switch
    {
        Load => (await partition.GetAsync()).Describe(workplace.Announce()),
        Advance advance => await AdvanceAsync(advance, cancellation),
        _ => throw IService.Unexpected(request),
    };

    public void Dispose()
    {
        lock (berths)
        {
            isDisposed = true;
        }

        // A berth waits for the step under way, which must not hold up the dispatcher.
        _ = Task.Run(() => berths.Values.ToList().ForEach(berth => berth.Dispose()));
    }

    private async Task<Advanced> AdvanceAsync(Advance request, CancellationToken cancellation)
    {
        var berth = BerthOf(request.Driver, await partition.GetAsync(), await isShared.GetAsync());
        var share = request.Shortcut == Advance.Types.Shortcut.None ? null : await shortcut.GetAsync();
        return await workplace.Kernels.RunAsync(() => berth.Take(request, share, cancellation), cancellation);
    }

    private Berth BerthOf(int driver, Partition held, bool[] shared)
    {
        lock (berths)
        {
            return isDisposed ? throw new TransientException("a theory shard is moving")
                : berths.TryGetValue(driver, out var known) ? known
                : berths[driver] = new Berth(held, shared, keep);
        }
    }
}
