using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Closure;
using AmlDl.Core.Models.Crossing;
using AmlDl.Learning;
using Google.Protobuf;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// A job's worker on one node. It reads from the store whatever a piece of work needs: a lot, a whole embedding or
/// table, or a part of one. An answer depends on the request alone, so any learner may take any piece.
/// </summary>
internal sealed class LearnerShard : IService, IDisposable
{
    private readonly Workplace workplace;
    private readonly JobData data;
    private readonly LotShelf shelf;
    private readonly Turns turns = new();

    public LearnerShard(Workplace workplace, JobData data)
    {
        this.workplace = workplace;
        this.data = data;
        shelf = new LotShelf(ReadLotAsync, Footprint.Comfortable(workplace.Entities.NodeMemory));
    }

    public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation) => request switch
    {
        Load load => await LoadAsync(load.Work, cancellation),
        Deal deal => await DealAsync(deal, cancellation),
        FindConflicts find => await OnLotAsync(find.Source, lot => FindAsync(lot, find, cancellation), cancellation),
        Prove prove => await RunAsync(prove.Sources[0], lot => lot.Prove(prove.Duples, cancellation), cancellation),
        Weigh weigh => await RunAsync(weigh.Lot, lot => lot.Weigh(weigh, data.ReadAtoms), cancellation),
        Grow grow => await RunAsync(grow.Lot, lot => lot.Grow(grow, data.ReadAtoms, cancellation), cancellation),
        Cross cross => await CrossAsync(cross, cancellation),
        Train train => await TrainAsync(train, cancellation),
        AskPart ask => await turns.TakeAsync(() => AskPartAsync(ask, cancellation), cancellation),
        _ => throw IService.Unexpected(request),
    };

    public void Dispose() => shelf.Dispose();

    private async Task<Loaded> LoadAsync(Load.Types.Work work, CancellationToken cancellation)
    {
        switch (work)
        {
            case Load.Types.Work.Lots when (await data.Duples.GetAsync()).Layout.Plan == Layout.Types.Plan.Whole:
                await RunAsync(0, lot => lot.Indexed.Blocks, cancellation);
                break;
            case Load.Types.Work.Crossing:
                await data.Parts.GetAsync();
                break;
            case Load.Types.Work.Learning:
                await EncodeAsync(cancellation);
                break;
        }

        // A part of a table takes all threads, and as much memory as a node should have to find.
        return workplace.Announce(work == Load.Types.Work.Parts ? 1 : null);
    }

    private async Task<Done> DealAsync(Deal request, CancellationToken cancellation)
    {
        var duples = await data.Duples.GetAsync();
        return await workplace.LoadAsync(() =>
        {
            duples.Deal(request.Run, cancellation);
            return new Done();
        });
    }

    private async Task<Lot> ReadLotAsync(int number)
    {
        var duples = await data.Duples.GetAsync();
        if (duples.Layout.Plan == Layout.Types.Plan.Whole)
        {
            var (whole, indexed) = await data.Whole.GetAsync();
            return new Lot(whole, indexed);
        }

        var slice = await workplace.LoadAsync(() => duples.ReadDealt(number));
        return new Lot(slice, new IndexedEmbedding(slice.Embedding));
    }

    private async Task<T> OnLotAsync<T>(int lot, Func<Lot, Task<T>> work, CancellationToken cancellation)
    {
        var sizes = (await data.Duples.GetAsync()).Layout.Sizes;
        return await shelf.UseAsync(lot, sizes.ElementAtOrDefault(lot), work, cancellation);
    }

    private Task<T> RunAsync<T>(int lot, Func<Lot, T> kernel, CancellationToken cancellation) =>
        OnLotAsync(lot, held => workplace.Kernels.RunAsync(() => kernel(held), cancellation), cancellation);

    private async Task<Findings> FindAsync(Lot lot, FindConflicts request, CancellationToken cancellation)
    {
        var blocks = await workplace.Kernels.RunAsync(() => lot.Indexed.Blocks.Count, cancellation);
        var own = Enumerable.Range(0, blocks).Where(block => block % request.Shares == request.Share);
        var found = await Task.WhenAll(
            own.Select(block => workplace.Kernels.RunAsync(() => lot.Violated(block, cancellation), cancellation)));
        return new Findings
        {
            Conflicts = { found.SelectMany(duples => duples) },
            Blocks = blocks,
            Positives = lot.Indexed.Embedding.PositiveCount,
            Node = workplace.Node,
        };
    }

    private async Task<Atoms> CrossAsync(Cross request, CancellationToken cancellation)
    {
        var parts = await data.Parts.GetAsync();
        return await workplace.Kernels.RunAsync(
            () => new Atoms { Groups = { request.Known.Select(CrossPart) } }, cancellation);

        Sets CrossPart(Sets known, int offset)
        {
            var index = request.FirstPart + offset;
            var part = parts[index];
            var earlier = known.Unpack(part.ConstantCount);
            return Sets.Of(SparseRounds.Cross(part, index, earlier, request.Seed, _ => { }, cancellation));
        }
    }

    private async Task<Trained> TrainAsync(Train request, CancellationToken cancellation)
    {
        var training = await EncodeAsync(cancellation);
        var item = request.Item.ToByteArray();
        var result = await workplace.Kernels.RunAsync(() => training.RunItem(item, cancellation), cancellation);
        return new Trained { Result = UnsafeByteOperations.UnsafeWrap(result) };
    }

    private async Task<PreparedRows> EncodeAsync(CancellationToken cancellation)
    {
        var training = await data.Training.GetAsync();
        training.Encode(workplace.Kernels.Count, cancellation);
        return training;
    }

    private async Task<Trained> AskPartAsync(AskPart request, CancellationToken cancellation)
    {
        var header = await data.Header.GetAsync();
        var answer = await workplace.LoadAsync(() => StoredRows.Answer(
            data, header, request, workplace.Kernels.Count, cancellation));

        // What a part gives when it is cut short must not be taken for its answer.
        cancellation.ThrowIfCancellationRequested();
        return new Trained { Result = UnsafeByteOperations.UnsafeWrap(answer) };
    }
}
