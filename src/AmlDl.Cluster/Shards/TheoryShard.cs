using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using Google.Protobuf;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Holds one partition of the positive duples and the constants that they name. It remembers no block: each request
/// brings all the rows that it watches, so a repeated or late one is harmless and a lost shard is only loaded again.
/// </summary>
internal sealed class TheoryShard(Workplace workplace, JobData data, int number) : IService, IDisposable
{
    private readonly Held<Partition> held =
        new(() => new Partition(Duples.Parser.ParseFrom(data.Read(PartNames.Theory(number)))));
    private readonly Scratch<BlockCloser> closers = new();

    public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation)
    {
        var partition = await held.GetAsync();
        return request switch
        {
            Load => workplace.Announce(partition.Positives.Positions.Length),
            Close close => await RunAsync(closer => partition.Close(close.Rows, closer, cancellation)),
            Gather gather => await RunAsync(closer => partition.Gather(gather.Rows, closer)),
            _ => throw IService.Unexpected(request),
        };

        Task<IMessage> RunAsync(Func<BlockCloser, IMessage> work) =>
            workplace.Kernels.RunAsync(() => closers.Use(() => new BlockCloser(partition.Rules), work), cancellation);
    }

    public void Dispose() => closers.Dispose();

    private sealed class Partition
    {
        private readonly int[] constants;

        public Partition(Duples duples)
        {
            Positives = Slice.UnpackCompactly(duples, out constants);
            Rules = new RuleIndex(Positives.Embedding);
        }

        public Slice Positives { get; }

        public RuleIndex Rules { get; }

        /// <summary>The bits that closing adds to <paramref name="rows"/>.</summary>
        public Rows Close(Rows rows, BlockCloser closer, CancellationToken cancellation)
        {
            var given = Fill(closer, rows);
            closer.Close(cancellation);
            var added = new Rows.Builder();
            foreach (var constant in closer.Touched)
            {
                var row = closer[constant];
                row.ExceptWith(given.GetValueOrDefault(constant));
                added.Add(constants[constant], row);
            }

            return added.Build();
        }

        /// <summary>The duples that fire in one of the closed sets of <paramref name="rows"/>.</summary>
        public Duples Gather(Rows rows, BlockCloser closer)
        {
            Fill(closer, rows);
            var embedding = Positives.Embedding;
            var fired = new Duples.Builder();
            for (var duple = 0; duple < embedding.DupleCount; duple++)
            {
                if (SomeLaneHolds(closer, embedding.Right(duple)))
                {
                    fired.Add(
                        Positives.Positions[duple],
                        Originals(embedding.Left(duple)),
                        Originals(embedding.Right(duple)));
                }
            }

            return fired.Build();
        }

        private static bool SomeLaneHolds(BlockCloser closer, ReadOnlySpan<int> term)
        {
            for (var word = 0; word < Row.Words; word++)
            {
                var lanes = ulong.MaxValue;
                for (var i = 0; i < term.Length && lanes != 0; i++)
                {
                    lanes &= closer[term[i]][word];
                }

                if (lanes != 0)
                {
                    return true;
                }
            }

            return false;
        }

        private int[] Originals(ReadOnlySpan<int> term) =>
            Array.ConvertAll(term.ToArray(), constant => constants[constant]);

        private Dictionary<int, Row> Fill(BlockCloser closer, Rows rows)
        {
            closer.Clear();
            var given = new Dictionary<int, Row>(rows.Constants.Count);
            foreach (var (original, lanes) in rows.Unpack())
            {
                if (Array.BinarySearch(constants, original) is >= 0 and var constant)
                {
                    closer.Add(constant, lanes);
                    given[constant] = lanes;
                }
            }

            return given;
        }
    }
}
