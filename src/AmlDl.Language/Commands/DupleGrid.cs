using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>
/// The fast way to add a large family whose parts each depend on the fastest index alone, or not on it at all. The
/// first kind is gathered once for each column and the second once for each row, and a duple merges one of each.
/// </summary>
internal sealed class DupleGrid(FamilyWalk walk, int leftParts, TermBuffer buffer, Budget budget)
{
    // Below this, compiling the inner loop costs more than it saves.
    private const int FewestDuples = 1 << 14;

    private readonly int width = walk.LengthOf(walk.Levels - 1);
    private int[] merged = [];

    public static bool Suits(FamilyWalk walk, long count) => count >= FewestDuples && walk.SeparatesFastestIndex();

    public void AddTo(EmbeddingBuilder builder, long count, bool positive, int region)
    {
        var columns = new SetList();
        var widest = 0;
        for (var column = 0; column < width; column++)
        {
            walk.Seek(column);
            widest = Math.Max(widest, Gather(columns, fastest: true));
        }

        for (long first = 0; first < count; first += width)
        {
            var row = new SetList();
            walk.Seek(first);
            var size = Gather(row, fastest: false);
            SetList.Grow(ref merged, (long)size + widest);
            budget.Spend((width * (Draft.StepsPerDuple + (size / 4L))) + (columns.MemberCount / 4));
            var added = AddRow(builder, row, columns, positive, region);
            if (added < width)
            {
                walk.Seek(first + added);
                throw Draft.EmptySide(isLeft: row[0].IsEmpty && columns[2 * added].IsEmpty);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Merge(ReadOnlySpan<int> first, ReadOnlySpan<int> second, Span<int> into)
    {
        var (i, j, count) = (0, 0, 0);
        while (i < first.Length || j < second.Length)
        {
            var a = i < first.Length ? first[i] : int.MaxValue;
            var b = j < second.Length ? second[j] : int.MaxValue;
            into[count++] = Math.Min(a, b);
            i += a <= b ? 1 : 0;
            j += b <= a ? 1 : 0;
        }

        return count;
    }

    /// <summary>Adds a row's duples up to the first that has an empty side, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddRow(EmbeddingBuilder builder, SetList row, SetList columns, bool positive, int region)
    {
        for (var column = 0; column < width; column++)
        {
            var left = Merge(row[0], columns[2 * column], merged);
            var right = Merge(row[1], columns[(2 * column) + 1], merged.AsSpan(left));
            if (left == 0 || right == 0)
            {
                return column;
            }

            builder.Add(positive, merged.AsSpan(0, left), merged.AsSpan(left, right), region);
        }

        return width;
    }

    /// <summary>Adds one kind of part of the left side, then of the right side, and counts their constants.</summary>
    private int Gather(SetList sides, bool fastest)
    {
        var before = sides.MemberCount;
        GatherSide(0, leftParts);
        GatherSide(leftParts, walk.Current.Length);
        return sides.MemberCount - before;

        void GatherSide(int start, int end)
        {
            buffer.Clear();
            for (var part = start; part < end; part++)
            {
                buffer.Add(walk.Current.AsSpan(part, walk.MovesFastest(part) == fastest ? 1 : 0));
            }

            sides.AddSorted(buffer.Ids);
        }
    }
}
