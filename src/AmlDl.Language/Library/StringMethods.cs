using System.Text;
using AmlDl.Language.Values;

namespace AmlDl.Language.Library;

internal sealed class StringMethods(Budget budget)
{
    public MethodTable Table() => new MethodTable()
        .Add("join self iterable", a => Join(a.Text(0), a[1]))
        .Add("split self sep= maxsplit=", a => new Items(Split(Self(a), Separator(a), a.Integer(2, -1))))
        .Add("rsplit self sep= maxsplit=", SplitFromRight)
        .Add("splitlines self", SplitLines)
        .Add("partition self sep", a => Partition(a, fromRight: false))
        .Add("rpartition self sep", a => Partition(a, fromRight: true))
        .Add("strip self chars=", a => Strip(a, left: true, right: true))
        .Add("lstrip self chars=", a => Strip(a, left: true, right: false))
        .Add("rstrip self chars=", a => Strip(a, left: false, right: true))
        .Add("removeprefix self prefix", a => Self(a)[(HasEnd(a, atStart: true) ? a.Text(1).Length : 0)..])
        .Add("removesuffix self suffix", a => Self(a)[..^(HasEnd(a, atStart: false) ? a.Text(1).Length : 0)])
        .Add("startswith self prefix", a => Value.Of(HasEnd(a, atStart: true)))
        .Add("endswith self suffix", a => Value.Of(HasEnd(a, atStart: false)))
        .Add("replace self old new count=", Replace)
        .Add("find self sub start= end=", a => Value.Of(Find(a, fromRight: false)))
        .Add("rfind self sub start= end=", a => Value.Of(Find(a, fromRight: true)))
        .Add("index self sub start= end=", a => Found(a, Find(a, fromRight: false)))
        .Add("rindex self sub start= end=", a => Found(a, Find(a, fromRight: true)))
        .Add("count self sub", a => Value.Of(Occurrences(Self(a), a.Text(1)).Count()))
        .Add("upper self", a => Upper(Self(a)))
        .Add("lower self", a => Self(a).ToLowerInvariant())
        .Add("capitalize self", a => Recase(Self(a), (_, i) => i == 0))
        .Add("title self", a => Recase(Self(a), (text, i) => i == 0 || !IsCased(text[i - 1])))
        .Add("isdigit self", a => All(a, Rune.IsDigit))
        .Add("isdecimal self", a => All(a, Rune.IsDigit))
        .Add("isnumeric self", a => All(a, Rune.IsNumber))
        .Add("isalpha self", a => All(a, Rune.IsLetter))
        .Add("isalnum self", a => All(a, rune => Rune.IsLetter(rune) || Rune.IsNumber(rune)))
        .Add("isspace self", a => All(a, Rune.IsWhiteSpace))
        .Add("isupper self", a => Value.Of(Self(a).Any(char.IsUpper) && !a.Text(0).Any(char.IsLower)))
        .Add("islower self", a => Value.Of(Self(a).Any(char.IsLower) && !a.Text(0).Any(char.IsUpper)))
        .Add("ljust self width fillchar=", a => Pad(a, _ => 0))
        .Add("rjust self width fillchar=", a => Pad(a, missing => missing))
        .Add("center self width fillchar=", a => Pad(a, missing => (missing / 2) + (missing & a.Integer(1) & 1)))
        .Add("zfill self width", ZeroFill)
        .Add("format self *values **named", a =>
            Templates.Format(a.Text(0), a.Rest(1), a[2] as Dict ?? new(budget), budget));

    private static bool IsCased(char c) => char.IsUpper(c) || char.IsLower(c);

    private static string Upper(string text) => text.Replace("ß", "SS", StringComparison.Ordinal).ToUpperInvariant();

    private static string Recase(string text, Func<string, int, bool> isUpper) =>
        new([.. text.Select((c, i) => isUpper(text, i) ? char.ToUpperInvariant(c) : char.ToLowerInvariant(c))]);

    private static string? Separator(Arguments a) =>
        !a.Has(1) ? null : a.Text(1).Length > 0 ? a.Text(1) : throw a.Mismatch(1, "a string that is not empty");

    private static string Backwards(string text) => new([.. Enumerable.Reverse(text)]);

    private static object Found(Arguments a, long position) =>
        position >= 0 ? Value.Of(position) : throw new InputException($"{Printer.Brief(a[1])} is not in the string");

    /// <summary>The owner, paid for as if the method ran through all of it.</summary>
    private string Self(Arguments a)
    {
        budget.Reserve(sizeof(char) * (double)a.Text(0).Length);
        budget.Spend(8 + a.Text(0).Length);
        return a.Text(0);
    }

    private object All(Arguments a, Func<Rune, bool> test) =>
        Value.Of(Self(a).Length > 0 && a.Text(0).EnumerateRunes().All(test));

    private string Join(string separator, object items)
    {
        var text = new StringBuilder();
        var between = "";
        foreach (var item in Iteration.Over(items, budget))
        {
            Templates.Append(text, between, budget);
            var part = Value.TextOf(item) ?? (item as Constant)?.Name ?? throw Value.Mismatch(item, "a string to join");
            Templates.Append(text, part, budget);
            between = separator;
        }

        return text.ToString();
    }

    private List<object> Split(string text, string? separator, long most)
    {
        var parts = new List<object>();
        var start = separator is null ? Skip(text, 0, blanks: true) : 0;
        while (parts.Count != most && start < text.Length)
        {
            var end = separator is null
                ? Skip(text, start, blanks: false)
                : CodePoints.Find(text, separator, start, budget);
            if (end < 0)
            {
                break;
            }

            Items.Append(parts, text[start..end], budget);
            start = separator is null ? Skip(text, end, blanks: true) : end + separator.Length;
        }

        if (separator is not null || start < text.Length)
        {
            parts.Add(text[start..]);
        }

        return parts;
    }

    private static int Skip(string text, int at, bool blanks)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]) == blanks)
        {
            at++;
        }

        return at;
    }

    private Items SplitFromRight(Arguments a)
    {
        var separator = Separator(a) is { } given ? Backwards(given) : null;
        var parts = Split(Backwards(Self(a)), separator, a.Integer(2, -1));
        parts.Reverse();
        return new Items(parts.ConvertAll(object (part) => Backwards((string)part)));
    }

    private Items SplitLines(Arguments a)
    {
        var lines = Split(Self(a).ReplaceLineEndings("\n"), "\n", -1);
        return new Items(lines[^1] is "" ? lines[..^1] : lines);
    }

    private Items Partition(Arguments a, bool fromRight)
    {
        var (text, separator) = (Self(a), Separator(a) ?? throw a.Mismatch(1, "a string"));
        var at = Search(text, separator, fromRight);
        List<object> parts = at >= 0 ? [text[..at], separator, text[(at + separator.Length)..]]
            : fromRight ? ["", "", text] : [text, "", ""];
        return new Items(parts, isTuple: true);
    }

    private int Search(string text, string part, bool fromRight)
    {
        var at = fromRight
            ? CodePoints.Find(Backwards(text), Backwards(part), 0, budget)
            : CodePoints.Find(text, part, 0, budget);
        return fromRight && at >= 0 ? text.Length - at - part.Length : at;
    }

    private string Strip(Arguments a, bool left, bool right)
    {
        var text = Self(a).AsSpan();
        if (!a.Has(1))
        {
            text = left ? text.TrimStart() : text;
            return (right ? text.TrimEnd() : text).ToString();
        }

        var unwanted = a.Text(1);
        budget.Scan((long)text.Length * (unwanted.Length / 16));
        text = left && unwanted.Length > 0 ? text.TrimStart(unwanted) : text;
        return (right && unwanted.Length > 0 ? text.TrimEnd(unwanted) : text).ToString();
    }

    private bool HasEnd(Arguments a, bool atStart) => (a[1] is Items { IsTuple: true } ? a.Rest(1) : [a[1]])
        .Exists(end => HasEnd(a.Text(0), Value.TextOf(end) ?? throw a.Mismatch(1, "a string or a tuple"), atStart));

    private bool HasEnd(string text, string part, bool atStart)
    {
        budget.Scan(part.Length);
        return atStart ? text.AsSpan().StartsWith(part) : text.AsSpan().EndsWith(part);
    }

    /// <summary>
    /// The offsets of occurrences that do not overlap. The empty string occurs around every character.
    /// </summary>
    private IEnumerable<int> Occurrences(string text, string part)
    {
        for (var from = 0; from <= text.Length && CodePoints.Find(text, part, from, budget) is >= 0 and var at;)
        {
            yield return at;
            from = at + (part.Length > 0 ? part.Length : at < text.Length && char.IsSurrogatePair(text, at) ? 2 : 1);
        }
    }

    private string Replace(Arguments a)
    {
        var (text, old, replacement) = (Self(a), a.Text(1), a.Text(2));
        var most = a.Integer(3, -1) is >= 0 and < int.MaxValue and var count ? (int)count : int.MaxValue;
        var result = new StringBuilder();
        var start = 0;
        foreach (var at in Occurrences(text, old).Take(most))
        {
            Templates.Append(result.Append(text, start, at - start), replacement, budget);
            start = at + old.Length;
        }

        return result.Append(text, start, text.Length - start).ToString();
    }

    private long Find(Arguments a, bool fromRight)
    {
        var length = CodePoints.Count(Self(a));
        var within = new SliceBounds(a[2], a[3], Value.None).Within(length);
        var window = CodePoints.Pick(a.Text(0), within);
        var at = a.Integer(2, 0) > length || within.Start > within.Stop ? -1 : Search(window, a.Text(1), fromRight);
        return at < 0 ? -1 : within.Start + CodePoints.Index(window, at);
    }

    private string Pad(Arguments a, Func<long, long> shareBefore)
    {
        var fill = CodePoints.Count(a.Text(2, " ")) == 1 ? a.Text(2, " ") : throw a.Mismatch(2, "one character");
        var missing = Math.Max(0, Math.Max(0, a.Integer(1)) - CodePoints.Count(Self(a)));
        budget.Characters(missing);
        var before = (int)shareBefore(missing);
        var after = (int)missing - before;
        return new StringBuilder(a.Text(0)).Insert(a.Text(0).Length, fill, after).Insert(0, fill, before).ToString();
    }

    private string ZeroFill(Arguments a)
    {
        var missing = Math.Max(0, Math.Max(0, a.Integer(1)) - CodePoints.Count(Self(a)));
        budget.Characters(missing);
        return a.Text(0).Insert(a.Text(0) is ['+' or '-', ..] ? 1 : 0, new string('0', (int)missing));
    }
}
