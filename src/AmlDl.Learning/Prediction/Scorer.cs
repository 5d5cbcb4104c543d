using AmlDl.Core;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Adds up the weights of the atoms that each row misses. The thresholds of the atoms' conditions make codings of their
/// own, so atoms that were learned apart, on other thresholds, are scored alike.
/// </summary>
internal sealed class Scorer
{
    // The codes of so many rows of a few thousand features stay in a core's cache.
    private const int BlockRows = 256;

    private readonly WeightedAtom[] atoms;
    private readonly int classCount;
    private readonly List<Coding> codings = [];
    private readonly CodeRange[][] ranges;

    public Scorer(WeightedAtom[] atoms, int classCount)
    {
        this.atoms = atoms;
        this.classCount = classCount;
        var rangeOf = new Dictionary<Condition, CodeRange>();
        foreach (var group in atoms.SelectMany(atom => atom.Conditions).Distinct().GroupBy(test => test.Feature))
        {
            AddCodings(group.Key, [.. group], rangeOf);
        }

        ranges = Array.ConvertAll(atoms, atom => Array.ConvertAll(atom.Conditions, condition => rangeOf[condition]));
    }

    /// <summary>The score of each class, and within it of each row.</summary>
    public float[][] Score(BoundRows rows, int threads, CancellationToken cancellation)
    {
        var scores = new float[classCount][];
        for (var i = 0; i < classCount; i++)
        {
            scores[i] = new float[rows.Count];
        }

        ForBlocks(rows, threads, (block, start, count) =>
        {
            Array.Clear(block.Scores);
            for (var atom = 0; atom < atoms.Length; atom++)
            {
                var classScores = block.Scores.AsSpan(atoms[atom].Class * BlockRows, BlockRows);
                FloatKernel.Add(classScores, block.RowsThatMiss(ranges[atom]), atoms[atom].Weight);
            }

            for (var i = 0; i < classCount; i++)
            {
                block.Scores.AsSpan(i * BlockRows, count).CopyTo(scores[i].AsSpan(start));
            }
        }, cancellation);
        return scores;
    }

    /// <summary>Reports each atom with each row that misses it. A row's atoms come in order, on one thread.</summary>
    public void ForEachMiss(BoundRows rows, int threads, Action<int, int> visit, CancellationToken cancellation) =>
        ForBlocks(rows, threads, (block, start, count) =>
        {
            for (var atom = 0; atom < atoms.Length; atom++)
            {
                var mask = block.RowsThatMiss(ranges[atom])[..count];
                for (var row = 0; mask[row..].IndexOf(byte.MaxValue) is >= 0 and var skipped; row++)
                {
                    row += skipped;
                    visit(atom, start + row);
                }
            }
        }, cancellation);

    private void ForBlocks(BoundRows rows, int threads, Action<Block, int, int> work, CancellationToken cancellation) =>
        Workers.For((rows.Count + BlockRows - 1) / BlockRows, threads, () => new Block(this), (block, number) =>
        {
            var start = number * BlockRows;
            var count = Math.Min(BlockRows, rows.Count - start);
            for (var i = 0; i < codings.Count; i++)
            {
                codings[i].Encode(rows.Columns, start, block.Codes.AsSpan(i * BlockRows, count));
            }

            work(block, start, count);
        }, cancellation);

    /// <summary>Gives a feature's conditions one coding, or several if they have more bounds than a byte can count.</summary>
    private void AddCodings(Feature feature, Condition[] conditions, Dictionary<Condition, CodeRange> rangeOf)
    {
        var bounds = conditions.SelectMany(test => (double[])[test.Low, test.High])
            .Where(double.IsFinite)
            .Distinct()
            .ToArray();
        if (bounds.Length > Coding.MostThresholds)
        {
            Condition[] sorted = [.. conditions.OrderBy(test => test.HasLow ? test.Low : test.High)];
            AddCodings(feature, sorted[..(sorted.Length / 2)], rangeOf);
            AddCodings(feature, sorted[(sorted.Length / 2)..], rangeOf);
            return;
        }

        Array.Sort(bounds);
        var coding = new Coding(feature, bounds);
        foreach (var condition in conditions)
        {
            rangeOf[condition] = coding.RangeOf(condition, codings.Count);
        }

        codings.Add(coding);
    }

    private sealed class Block(Scorer scorer)
    {
        private readonly byte[] mask = new byte[BlockRows];

        public byte[] Codes { get; } = new byte[scorer.codings.Count * BlockRows];

        public float[] Scores { get; } = new float[scorer.classCount * BlockRows];

        public ReadOnlySpan<byte> RowsThatMiss(CodeRange[] conditions)
        {
            mask.AsSpan().Fill(byte.MaxValue);
            foreach (var range in conditions)
            {
                CodeKernel.Restrict(mask, Codes.AsSpan(range.Coding * BlockRows, BlockRows), range);
            }

            return mask;
        }
    }
}
