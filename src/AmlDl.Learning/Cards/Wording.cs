using System.Globalization;
using System.Runtime.InteropServices;
using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Features;
using AmlDl.Learning.Training;
using AmlDl.Tables;

namespace AmlDl.Learning.Cards;

/// <summary>Keeps a card free of repeats, and its atoms free of words that change no row.</summary>
internal static class Wording
{
    public const double NameCost = 1;

    private const float NamesOfADigit = 2;

    // A first condition is nearly free, since the user has asked for so many atoms.
    private const double AtomCost = 0.3;

    /// <summary>What a further condition costs. The more columns there are, the more the luckiest gains.</summary>
    public static double ConditionCost(CardRows rows) => Math.Max(7, 6 * Math.Log(rows.Coded.CodingCount / 6.0));

    /// <summary>What an atom costs to read, in gains that chance would give it.</summary>
    public static double CostOf(CardRows rows, CodeTest[] conditions) => AtomCost
        + (ConditionCost(rows) * (conditions.Length - 1))
        + (NameCost * conditions.Sum(test => Extras(rows, test)));

    /// <summary>What each threshold costs in names, for its digits beyond those of the column's roundest.</summary>
    public static float[] CostsOf(Coding coding, ColumnKind kind)
    {
        static float Digits(double number)
        {
            var digits = Math.Abs(number).ToString("E12", CultureInfo.InvariantCulture)[..14].TrimEnd('0', '.');
            return Math.Max(1, digits.Length - 1) - (digits is [_, _, .., '5'] ? 0.5f : 0);
        }

        var all = Array.ConvertAll(coding.Thresholds, cut => kind == ColumnKind.Number ? Digits(cut) : 0);
        var fewest = all.DefaultIfEmpty().Min();
        return Array.ConvertAll(all, digits => NamesOfADigit * (digits - fewest));
    }

    /// <summary>Whether two terms of a class part the rows alike.</summary>
    public static bool Repeats(CardRows rows, Term one, Term other)
    {
        var same = 0;
        while (same < rows.Rows.Length && (one.Mask[same] == other.Mask[same]) == (one.Mask[0] == other.Mask[0]))
        {
            same++;
        }

        return one.Class == other.Class && same == rows.Rows.Length;
    }

    /// <summary>The term in the fewest words that are met by the same rows.</summary>
    public static Term Tidy(CardRows rows, Term term)
    {
        var all = term.Conditions;
        var same =
            from test in all.Index()
            from instead in Shorter(rows.Coded, test.Item)
            let other = rows.TermOf(term.Class, [.. all[..test.Index], .. instead, .. all[(test.Index + 1)..]])
            where other.Mask.SequenceEqual(term.Mask)
            select other;
        return same.FirstOrDefault() is { } shorter ? Tidy(rows, shorter) : term;
    }

    /// <summary>A number that differs for different masks, but for a chance of one in many billions.</summary>
    public static ulong Print(byte[] mask)
    {
        var print = 0UL;
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(mask))
        {
            print = SeededRandom.Mix(print + word + 1);
        }

        return print;
    }

    /// <summary>The same for conditions in any order.</summary>
    public static ulong Print(CodeTest[] conditions)
    {
        var print = 0UL;
        foreach (var test in conditions)
        {
            print += Print([.. BinaryParts.ToBytes(test.Write), .. new byte[sizeof(ulong)]]);
        }

        return print;
    }

    /// <summary>What a condition says beyond one bound or name, as the <see cref="ConditionFinder"/> counts.</summary>
    private static double Extras(CardRows rows, CodeTest test)
    {
        if (test is { First: Coding.Missing, Extent: 0 } or { First: 0, Extent: Coding.Highest })
        {
            return 0;
        }

        var takesMissing = test.Holds(Coding.Missing);
        return rows.Coded.IsCategory(test.Coding)
            ? Named(rows.Coded, test).Length - (takesMissing ? 0.5 : 1)
            : rows.ThresholdCosts[test.Coding][test.Holds(0) ? test.Last : test.First - 1]
                + (takesMissing ? ConditionFinder.NamesOfMissing : 0);
    }

    /// <summary>The codes of the categories that a condition names.</summary>
    private static byte[] Named(CodedRows rows, CodeTest test) =>
    [
        .. Enumerable.Range(0, rows.CutsOf(test.Coding))
            .Select(code => (byte)code)
            .Where(code => test.Holds(code) != test.Holds(Coding.Missing)),
    ];

    /// <summary>No condition, and then each that says a little less than this one.</summary>
    private static IEnumerable<CodeTest[]> Shorter(CodedRows rows, CodeTest test)
    {
        yield return [];
        if (test.Set is not null)
        {
            var named = Named(rows, test);
            foreach (var left in named.Where(_ => named.Length > 1))
            {
                var fewer = CodeTest.Among(test.Coding, Array.FindAll(named, code => code != left));
                yield return [test.Holds(Coding.Missing) ? fewer.Opposite : fewer];
            }
        }
        else if (!rows.IsCategory(test.Coding) && test.Holds(Coding.Missing) && test.Extent > 0)
        {
            yield return [test.First == Coding.Missing
                ? CodeTest.Between(test.Coding, 0, test.Last)
                : CodeTest.Between(test.Coding, test.First, Coding.Highest)];
        }
    }
}
