using System.Runtime.CompilerServices;
using System.Text;

namespace AmlDl.Language.Values;

/// <summary>
/// Python counts a string in code points, and .NET in UTF-16 units. They differ for emoji and the like.
/// </summary>
internal static class CodePoints
{
    private const int WorthRemembering = 64;

    // A loop that indexes one long string would otherwise scan it on every turn.
    private static readonly ConditionalWeakTable<string, int[]> Remembered = [];

    public static int Count(string text) => Starts(text) is { Length: > 0 } starts ? starts.Length - 1 : text.Length;

    /// <summary>The offset in units of the code point at <paramref name="index"/>, which may be the count.</summary>
    public static int Offset(string text, int index) => Starts(text) is { Length: > 0 } starts ? starts[index] : index;

    /// <summary>The position in code points of the unit at <paramref name="offset"/>.</summary>
    public static int Index(string text, int offset) =>
        Starts(text) is { Length: > 0 } starts ? Math.Abs(Array.BinarySearch(starts, offset)) : offset;

    public static string Character(long code) => code switch
    {
        < 0 or > 0x10FFFF => throw Value.Mismatch(code, "a code point from 0 to 1114111"),
        > char.MaxValue => char.ConvertFromUtf32((int)code),
        _ => ((char)code).ToString(),
    };

    public static string Pick(string text, IntegerRange positions)
    {
        if (positions.Length == 0)
        {
            return "";
        }

        if (positions.Step == 1)
        {
            return text[Offset(text, (int)positions.Start)..Offset(text, (int)positions.Stop)];
        }

        var picked = new StringBuilder();
        var starts = Starts(text);
        for (long i = 0; i < positions.Length; i++)
        {
            var at = (int)positions[i];
            picked.Append(starts.Length == 0 ? text.AsSpan(at, 1) : text.AsSpan(starts[at]..starts[at + 1]));
        }

        return picked.ToString();
    }

    public static int Compare(string left, string right)
    {
        var same = left.AsSpan().CommonPrefixLength(right);
        if (same == left.Length || same == right.Length)
        {
            return left.Length.CompareTo(right.Length);
        }

        static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
        return Rank(left[same]).CompareTo(Rank(right[same]));
    }

    /// <summary>The offset in units of <paramref name="part"/> at or after <paramref name="from"/>, or -1.</summary>
    public static int Find(string text, string part, int from, Budget budget)
    {
        // The search can be quadratic, so a long part is paid for at its worst.
        budget.Foresee((double)(text.Length - from - part.Length) * (part.Length / 1024));
        var found = text.IndexOf(part, from, StringComparison.Ordinal);
        budget.Scan(((found < 0 ? text.Length : found) - from) * (1L + (part.Length / 128)));
        return found;
    }

    /// <summary>Where each code point starts, and the end; or nothing when each is one unit.</summary>
    private static int[] Starts(string text) =>
        text.Length < WorthRemembering ? FindStarts(text) : Remembered.GetValue(text, FindStarts);

    private static int[] FindStarts(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\uD800', '\uDBFF'))
        {
            return [];
        }

        var starts = new List<int>();
        for (var i = 0; i < text.Length; i += char.IsSurrogatePair(text, i) ? 2 : 1)
        {
            starts.Add(i);
        }

        return [.. starts, text.Length];
    }
}
