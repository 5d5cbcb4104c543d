using AmlDl.Core;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>
/// The training rows as a column of codes for each coding, and the conditions that can be put on them.
/// </summary>
internal sealed class CodedRows(TrainingData data, byte[][] codes)
{
    private readonly bool[] hasMissing = [.. data.Codings.Select((coding, i) =>
        !coding.Feature.IsOfBytes(data.Columns) && codes[i].AsSpan().Contains(Coding.Missing))];

    private readonly bool[] isCategory = Array.ConvertAll(
        data.Codings, coding => data.Schema.Inputs[coding.Feature.Column].Kind == ColumnKind.Category);

    public int CodingCount => codes.Length;

    /// <summary>The number of codings of one column, which come before those of pairs.</summary>
    public int SingleCount { get; } = data.Codings.Count(coding => !coding.Feature.IsPair);

    /// <summary>A coding's codes, padded to whole blocks.</summary>
    public byte[] this[int coding] => codes[coding];

    /// <summary>The codes of some rows, in their order.</summary>
    public CodedRows Pick(int[] rows) => new(data, Array.ConvertAll(codes, all =>
    {
        var picked = new byte[CodeKernel.Padded(rows.Length)];
        CodeKernel.Gather(all, rows, picked);
        return picked;
    }));

    public bool IsCategory(int coding) => isCategory[coding];

    public int ColumnOf(int coding) => data.Codings[coding].Feature.Column;

    /// <summary>The number of a coding's thresholds, or of the categories that it names.</summary>
    public int CutsOf(int coding) => data.Codings[coding].Thresholds.Length;

    /// <summary>1 if the score may only rise with a coding's codes, -1 if it may only fall, and otherwise 0.</summary>
    public int DirectionOf(int coding) => data.Directions[ColumnOf(coding)];

    /// <summary>The sign that directions ask of an atom's weight: 0 for any, and null if none will do.</summary>
    public int? SignOf(IEnumerable<CodeTest> conditions)
    {
        var sign = 0;
        foreach (var test in conditions.Where(test => DirectionOf(test.Coding) != 0))
        {
            var own = DirectionOf(test.Coding) * test.Holds(Coding.Highest).CompareTo(test.Holds(0));
            if (own * sign < 0)
            {
                return null;
            }

            sign = own == 0 ? sign : own;
        }

        return sign;
    }

    /// <summary>A single column two times in five, however many more pairs there are.</summary>
    public int RandomCoding(SeededRandom random) => SingleCount == CodingCount || random.Next(5) < 2
        ? random.Next(SingleCount)
        : random.Next(SingleCount, CodingCount);

    /// <summary>A random condition that splits the rows right beside one with <paramref name="code"/>.</summary>
    public CodeTest CutAt(int coding, byte code, SeededRandom random)
    {
        var cuts = CutsOf(coding);
        if (code == Coding.Missing || cuts == 0)
        {
            return new CodeTest(coding, Coding.Missing, 0);
        }

        if (isCategory[coding])
        {
            // The rare categories share the last code, which has no name.
            return new CodeTest(coding, code < cuts ? code : (byte)random.Next(cuts), 0);
        }

        var choice = random.NextBits();
        var last = Math.Clamp(code - (int)(choice & 1), 0, cuts - 1);
        var missingIsLow = hasMissing[coding] && (choice & 2) != 0;
        return CodeTest.Between(coding, missingIsLow ? Coding.Missing : 0, last);
    }

    /// <summary>The cut with its threshold moved by a few places, more often few than many.</summary>
    public CodeTest Nudge(CodeTest cut, SeededRandom random)
    {
        if (isCategory[cut.Coding] || cut.Last == Coding.Missing)
        {
            return cut;
        }

        var cuts = CutsOf(cut.Coding);
        var distance = 1 + random.Next(1 + (cuts >> random.Next(2, 8)));
        var last = cut.Last + (random.Next(2) == 0 ? distance : -distance);
        return CodeTest.Between(cut.Coding, cut.First, Math.Clamp(last, 0, cuts - 1));
    }

    /// <summary>A condition that holds for just one of two codes; null if they are the same.</summary>
    public CodeTest? Between(int coding, byte one, byte other)
    {
        var lower = Math.Min(one, other);
        return one == other ? null
            : Math.Max(one, other) == Coding.Missing ? new CodeTest(coding, Coding.Missing, 0)
            : CodeTest.Between(coding, isCategory[coding] ? lower : 0, lower);
    }

    /// <summary>The other side of a cut. It says "or missing" only of a feature that has been seen missing.</summary>
    public CodeTest OtherSide(CodeTest cut)
    {
        if (hasMissing[cut.Coding])
        {
            return cut.Opposite;
        }

        if (!isCategory[cut.Coding])
        {
            return CodeTest.Between(cut.Coding, cut.Last + 1, Coding.Highest);
        }

        var input = data.Schema.Inputs[ColumnOf(cut.Coding)];
        var isYesOrNo = input.Categories.Length == 2 && cut is { Set: null, Extent: 0 };
        return isYesOrNo ? cut with { First = (byte)(1 - cut.First) } : cut.Opposite;
    }

    /// <summary>Fills <paramref name="mask"/> with the rows that meet all the conditions.</summary>
    public void Select(Span<byte> mask, IEnumerable<CodeTest> conditions)
    {
        mask.Fill(byte.MaxValue);
        foreach (var range in conditions)
        {
            CodeKernel.Restrict(mask, codes[range.Coding], range);
        }
    }
}
