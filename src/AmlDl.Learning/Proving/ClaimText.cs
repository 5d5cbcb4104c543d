using AmlDl.Core.Ordering;

namespace AmlDl.Learning.Proving;

/// <summary>
/// A cursor in a claim. Names of columns and categories may hold spaces, signs and the word "and", so there are no
/// tokens: the reader offers the names that it knows, and the longest that fits is taken.
/// </summary>
internal sealed class ClaimText(string text, SourceLocation line)
{
    private static readonly (string Symbol, Relation Relation)[] Symbols =
    [
        ("<=", Relation.AtMost), (">=", Relation.AtLeast), ("!=", Relation.Unequal), ("<>", Relation.Unequal),
        ("==", Relation.Equal), ("≤", Relation.AtMost), ("≥", Relation.AtLeast), ("≠", Relation.Unequal),
        ("<", Relation.Less), (">", Relation.Greater), ("=", Relation.Equal),
    ];

    public static IEnumerable<string> Signs => Symbols.Select(known => known.Symbol);

    /// <summary>Where the next thing starts. A reader that has tried the wrong way sets it back.</summary>
    public int Position
    {
        get => field = text.Length - text.AsSpan(field).TrimStart().Length;
        set;
    }

    public bool IsAtEnd => Position == text.Length;

    public SourceLocation Here => line with { Line = Math.Max(1, line.Line), Column = Position + 1, LineText = text };

    /// <summary>Passes words or a sign, if they come next.</summary>
    public bool Take(string words)
    {
        var end = EndOf(words, Position);
        Position = end ?? Position;
        return end is not null;
    }

    public void Require(string words)
    {
        if (!Take(words))
        {
            throw Unexpected($"'{words}'");
        }
    }

    public Relation? TakeRelation() =>
        Array.FindIndex(Symbols, known => Take(known.Symbol)) is >= 0 and var found ? Symbols[found].Relation : null;

    /// <summary>The position in the list of the longest name that comes next, with an ending after it; or -1.</summary>
    public int TakeName(IReadOnlyList<string> names, string[] endings)
    {
        var (start, best, bestEnd) = (Position, -1, 0);
        for (var i = 0; i < names.Count; i++)
        {
            // Of two that differ only in letter case, the one that is spelled so wins.
            var isExact = text.AsSpan(start).StartsWith(names[i], StringComparison.Ordinal);
            if (EndOf(names[i], start) is { } end && EndsAt(end, endings) && end + (isExact ? 1 : 0) > bestEnd)
            {
                (best, bestEnd) = (i, end);
            }
        }

        Position = best < 0 ? start : bestEnd;
        return best;
    }

    /// <summary>What stands in quotes, where a doubled one is itself; or else all up to the first ending.</summary>
    public string TakeText(string[] endings)
    {
        var start = Position;
        if (start < text.Length && text[start] is '"' or '\'' or '“' or '‘' && TakeQuoted(start) is { } quoted)
        {
            return quoted;
        }

        var end = start;
        while (end < text.Length && !(end > start && EndsAt(end, endings)))
        {
            end++;
        }

        Position = end;
        return text[start..end];
    }

    public InputException Unexpected(string wanted) =>
        new($"found {(IsAtEnd ? "the end of the claim" : $"'{text[Position..].TrimEnd()}'")}, wanted {wanted}", Here);

    private string? TakeQuoted(int start)
    {
        var quote = text[start] switch { '“' => "”", '‘' => "’", var plain => $"{plain}" };
        for (var end = start + 1; (end = text.IndexOf(quote, end, StringComparison.Ordinal)) >= 0; end += 2)
        {
            if (!text.AsSpan(end + 1).StartsWith(quote))
            {
                Position = end + 1;
                return text[(start + 1)..end].Replace(quote + quote, quote, StringComparison.Ordinal);
            }
        }

        return null;
    }

    private bool EndsAt(int place, string[] endings)
    {
        var next = text.Length - text.AsSpan(place).TrimStart().Length;
        bool Follows(string ending) => (next > place || !char.IsLetter(ending[0])) && EndOf(ending, next) is not null;
        return next == text.Length || Array.Exists(endings, Follows);
    }

    /// <summary>
    /// Where some words end if they stand at a place, in any letter case and with any spaces between.
    /// </summary>
    private int? EndOf(string words, int place)
    {
        foreach (var word in words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            var rest = text.AsSpan(place).TrimStart();
            place = text.Length - rest.Length + word.Length;
            if (!rest.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                || (place < text.Length && char.IsLetterOrDigit(word[^1]) && char.IsLetterOrDigit(text[place])))
            {
                return null;
            }
        }

        return place;
    }
}
