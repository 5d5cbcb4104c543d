using AmlDl.Core;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using BenchmarkDotNet.Attributes;

namespace AmlDl.Benchmarks;

/// <summary>
/// Closes 512 sets under 50,000 rules on one thread: at each vector width; and one set by counting. The 5,000 constants
/// are one ring, so unlike a whole check this gains nothing from splitting the embedding into components.
/// </summary>
public class ClosureBenchmarks
{
    private const int Constants = 5000;
    private const int Rules = 50_000;
    private const int Reach = 25;

    private readonly Embedding embedding;
    private readonly RuleIndex rules;
    private readonly SetCloser setCloser;
    private readonly int[][] sets;

    public ClosureBenchmarks()
    {
        var random = new SeededRandom(1);
        int[] Near(int start, int count) => [.. new int[count].Select(_ => (start + random.Next(Reach)) % Constants)];

        var builder = new EmbeddingBuilder();
        builder.TryAddVector("c", Constants, out _);
        for (var rule = 0; rule < Rules; rule++)
        {
            var start = random.Next(Constants);
            builder.Add(positive: true, Near(start, random.Next(1, 3)), Near(start, random.Next(2, 5)));
        }

        embedding = builder.Build();
        rules = new RuleIndex(embedding);
        setCloser = new SetCloser(embedding);
        sets = [.. new int[Row.Lanes].Select(_ => Near(random.Next(Constants), 8))];
    }

    [Benchmark]
    [Arguments(64)]
    [Arguments(128)]
    [Arguments(256)]
    [Arguments(512)]
    public int Block(int bits)
    {
        using var closer = new BlockCloser(rules, (VectorWidth)bits);
        for (var lane = 0; lane < sets.Length; lane++)
        {
            foreach (var constant in sets[lane])
            {
                closer.Add(constant, lane);
            }
        }

        closer.Close(CancellationToken.None);
        return closer.Touched.Length;
    }

    [Benchmark]
    public int OneSet() => setCloser.Close(sets[0]).Length;

    [Benchmark]
    public int Index() => new RuleIndex(embedding).RuleCount;
}
