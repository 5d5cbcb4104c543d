using System.Runtime.InteropServices;
using AmlDl.Core;
using AmlDl.Core.Bits;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Adds up the weights of the atoms that each row misses, a tile of rows at a time. The thresholds of the atoms'
/// conditions make codings of their own, so atoms that were learned apart, on other thresholds, are scored alike.
/// </summary>
internal sealed class Scorer
{
    private const int Tile = CodeKernel.Tile;

    private readonly int classCount;
    private readonly List<Coding> codings = [];

    /// <summary>The conditions of all atoms, one atom after another.</summary>
    private readonly CodeTest[] ranges;
    private readonly FlatAtom[] atoms;

    public Scorer(WeightedAtom[] weighted, int classCount)
    {
        this.classCount = classCount;
        atoms = new FlatAtom[weighted.Length];
        var conditions = new List<Condition>();
        var placesByFeature = new Dictionary<(Feature Feature, bool NamesCategories), List<int>>();
        for (var i = 0; i < atoms.Length; i++)
        {
            var atom = weighted[i];
            atoms[i] = new FlatAtom(conditions.Count, atom.Conditions.Length, atom.Class, atom.Weight);
            foreach (var condition in atom.Conditions)
            {
                var key = (condition.Feature, condition.Set is not null);
                ref var places = ref CollectionsMarshal.GetValueRefOrAddDefault(placesByFeature, key, out _);
                (places ??= []).Add(conditions.Count);
                conditions.Add(condition);
            }
        }

        ranges = new CodeTest[conditions.Count];
        foreach (var places in placesByFeature.Values)
        {
            AddCodings(conditions, places);
        }

        var columns = placesByFeature.Keys.SelectMany(key => new[] { key.Feature.Column, key.Feature.Other });
        TestedColumns = [.. columns.Where(column => column >= 0).Distinct().Order()];
    }

    /// <summary>The columns that some condition reads.</summary>
    public int[] TestedColumns { get; }

    /// <summary>The score of each class for one row. The sums are made in the same order as in a tile.</summary>
    public float[] Score(double[] row)
    {
        var codes = CodesOf(row);
        var scores = new float[classCount];
        foreach (var atom in atoms)
        {
            // Without branches, which could not be predicted.
            var isMissed = true;
            foreach (var range in ranges.AsSpan(atom.Start, atom.Length))
            {
                isMissed &= range.Holds(codes[range.Coding]);
            }

            scores[atom.Class] += atom.Weight * (isMissed ? 1 : 0);
        }

        return scores;
    }

    /// <summary>A row's code in each coding, for the conditions of <see cref="TestsOf"/>.</summary>
    public byte[] CodesOf(double[] row)
    {
        var codes = new byte[codings.Count];
        for (var i = 0; i < codes.Length; i++)
        {
            codes[i] = codings[i].CodeOf(codings[i].Feature.ValueIn(row));
        }

        return codes;
    }

    /// <summary>The conditions of an atom, in their order.</summary>
    public ReadOnlySpan<CodeTest> TestsOf(int atom) => ranges.AsSpan(atoms[atom].Start, atoms[atom].Length);

    /// <summary>For each atom, the rows that meet its conditions.</summary>
    public int[] Count(NumberColumn[] rows, int threads, CancellationToken cancellation)
    {
        var counts = new int[atoms.Length];
        ForTiles(rows, threads, (tile, _, count) =>
        {
            for (var atom = 0; atom < atoms.Length; atom++)
            {
                if (CodeKernel.Select(tile.Mask, tile.Codes.Span, TestsOf(atom)))
                {
                    Interlocked.Add(ref counts[atom], tile.Mask.AsSpan(0, count).Count(byte.MaxValue));
                }
            }
        }, cancellation);
        return counts;
    }

    /// <summary>The score of each class, and within it of each row.</summary>
    public float[][] Score(NumberColumn[] rows, int threads, CancellationToken cancellation)
    {
        var scores = new float[classCount][];
        for (var i = 0; i < classCount; i++)
        {
            scores[i] = new float[rows[0].Length];
        }

        ForTiles(rows, threads, (tile, start, count) =>
        {
            Array.Clear(tile.Scores);
            foreach (var atom in atoms)
            {
                if (CodeKernel.Select(tile.Mask, tile.Codes.Span, ranges.AsSpan(atom.Start, atom.Length)))
                {
                    FloatKernel.Add(tile.Scores.AsSpan(atom.Class * Tile, Tile), tile.Mask, atom.Weight);
                }
            }

            for (var i = 0; i < classCount; i++)
            {
                tile.Scores.AsSpan(i * Tile, count).CopyTo(scores[i].AsSpan(start));
            }
        }, cancellation);
        return scores;
    }

    /// <summary>Reports each atom with each row that misses it. A row's atoms come in order, on one thread.</summary>
    /// <param name="rows">The rows, as a column for each input.</param>
    /// <param name="threads">Threads to use; 0 for every core.</param>
    /// <param name="matters">
    /// Given a class and a row, whether that class's atoms should be reported for the row.
    /// </param>
    /// <param name="visit">Takes the number of an atom and that of a row.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void ForEachMiss(
        NumberColumn[] rows,
        int threads,
        Func<int, int, bool> matters,
        Action<int, int> visit,
        CancellationToken cancellation) =>
        ForTiles(rows, threads, (tile, start, count) =>
        {
            var mattering = new byte[classCount * Tile];
            for (var i = 0; i < mattering.Length; i++)
            {
                mattering[i] = i % Tile < count && matters(i / Tile, start + (i % Tile)) ? (byte)1 : (byte)0;
            }

            var mask = tile.Mask.AsSpan();
            for (var number = 0; number < atoms.Length; number++)
            {
                var atom = atoms[number];
                CodeKernel.Select(mask, tile.Codes.Span, ranges.AsSpan(atom.Start, atom.Length));
                CodeKernel.Restrict(mask, mattering.AsSpan(atom.Class * Tile, Tile), new CodeTest(0, 1, 0));
                for (var row = 0; mask[row..].IndexOf(byte.MaxValue) is >= 0 and var skipped; row++)
                {
                    row += skipped;
                    visit(number, start + row);
                }
            }
        }, cancellation);

    private void ForTiles(
        NumberColumn[] rows, int threads, Action<Scratch, int, int> work, CancellationToken cancellation)
    {
        Scratch Create() =>
            new(new NativeArray<byte>(codings.Count * Tile), new byte[Tile], new float[classCount * Tile]);
        Workers.For((rows[0].Length + Tile - 1) / Tile, threads, Create, (tile, number) =>
        {
            var start = number * Tile;
            var count = Math.Min(Tile, rows[0].Length - start);
            for (var i = 0; i < codings.Count; i++)
            {
                codings[i].Encode(rows, start, tile.Codes.Span.Slice(i * Tile, count));
            }

            work(tile, start, count);
        }, cancellation);
    }

    /// <summary>
    /// Gives one feature's conditions a coding, or several if they have more bounds than a byte counts.
    /// </summary>
    private void AddCodings(List<Condition> conditions, List<int> places)
    {
        var first = conditions[places[0]];
        var bounds = new HashSet<double>();
        foreach (var place in places)
        {
            if (conditions[place].Set is { } set)
            {
                Array.ForEach(set.Members, category => bounds.Add(category));
            }
            else
            {
                bounds.Add(conditions[place].Low);
                bounds.Add(conditions[place].High);
            }
        }

        bounds.RemoveWhere(double.IsInfinity);
        if (bounds.Count > Coding.MostThresholds && places.Count > 1)
        {
            double Bound(int place) => conditions[place].HasLow ? conditions[place].Low : conditions[place].High;
            var sorted = places.OrderBy(Bound).ToList();
            AddCodings(conditions, sorted[..(sorted.Count / 2)]);
            AddCodings(conditions, sorted[(sorted.Count / 2)..]);
            return;
        }

        double[] rising = [.. bounds];
        Array.Sort(rising);
        var coding = first.Set is null
            ? new Coding(first.Feature, rising)
            : new CategoryCoding(first.Feature.Column, Array.ConvertAll(rising, category => (int)category));
        foreach (var place in places)
        {
            ranges[place] = coding.TestOf(conditions[place], codings.Count);
        }

        codings.Add(coding);
    }

    private readonly record struct FlatAtom(int Start, int Length, int Class, float Weight);

    /// <summary>
    /// One thread's room for a tile. The codes are aligned, so that a condition reads just four cache lines.
    /// </summary>
    private sealed record Scratch(NativeArray<byte> Codes, byte[] Mask, float[] Scores) : IDisposable
    {
        public void Dispose() => Codes.Dispose();
    }
}
