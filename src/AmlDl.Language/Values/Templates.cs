using System.Text;

namespace AmlDl.Language.Values;

/// <summary>The two older ways to fill in a string: <c>template % values</c> and <c>template.format(...)</c>.</summary>
internal static class Templates
{
    public static void Append(StringBuilder text, string part, Budget budget)
    {
        budget.CheckCharacters((double)text.Length + part.Length);
        budget.Characters(part.Length);
        text.Append(part);
    }

    /// <summary>One field of an f-string or of <c>format</c>, with its <c>!r</c> or <c>!s</c>.</summary>
    public static string Field(object value, string? conversion, string spec, Budget budget)
    {
        var shown = conversion switch
        {
            null => value,
            "r" => Printer.Repr(value, budget),
            "s" => Printer.Str(value, budget),
            _ => throw new InputException("found an unknown conversion, wanted '!r' or '!s'"),
        };
        return FormatSpec.Format(shown, spec, budget);
    }

    public static string Percent(string template, object values, Budget budget)
    {
        var pending = new Queue<object>(values is Items { IsTuple: true } tuple ? tuple.List : [values]);
        var text = new StringBuilder();
        budget.Spend(template.Length + pending.Count);
        for (var at = 0; at < template.Length;)
        {
            var c = template[at++];
            if (c != '%' || template.AsSpan(at) is ['%', ..])
            {
                text.Append(c);
                at += c == '%' ? 1 : 0;
                continue;
            }

            object? named = null;
            if (template.AsSpan(at) is ['(', ..] && template.IndexOf(')', at) is >= 0 and var end)
            {
                named = Indexing.Get(values, template[(at + 1)..end], budget);
                at = end + 1;
            }

            var spec = ReadPercent(template, ref at);
            var value = named ?? (pending.TryDequeue(out var next) ? next : throw Failure("too few values"));
            Append(text, Convert(spec, value, budget), budget);
        }

        return pending.Count == 0 || values is Dict ? text.ToString() : throw Failure("too many values");
    }

    public static string Format(string template, List<object> positional, Dict named, Budget budget)
    {
        var automatic = 0;
        return Fill(template, isSpec: false);

        string Fill(string source, bool isSpec)
        {
            var text = new StringBuilder();
            budget.Spend(source.Length);
            for (var at = 0; at < source.Length; at++)
            {
                var c = source[at];
                var isBrace = c is '{' or '}';
                if (!isBrace || (at + 1 < source.Length && source[at + 1] == c))
                {
                    text.Append(c);
                    at += isBrace ? 1 : 0;
                    continue;
                }

                var end = c == '{' ? ClosingBrace(source, at) : throw Failure("a single '}'");
                var parts = source[(at + 1)..end].Split(':', 2);
                var head = parts[0].Split('!', 2);
                var value = Find(head[0]);
                var spec = parts.Length == 1 ? "" : isSpec ? parts[1] : Fill(parts[1], isSpec: true);
                Append(text, Field(value, head.Length > 1 ? head[1] : null, spec, budget), budget);
                at = end;
            }

            return text.ToString();
        }

        object Find(string field)
        {
            var parts = field.Split('[');
            var key = parts[0].Length == 0 ? (long)automatic++ : Key(parts[0]);
            var value = key is not long index ? named.Get(key)
                : index < positional.Count ? positional[(int)index] : throw Failure("too few values");
            return parts.Skip(1).Aggregate(value, (owner, part) => Indexing.Get(owner, Key(part.TrimEnd(']')), budget));
        }
    }

    private static object Key(string text)
    {
        var at = 0;
        var index = FormatSpec.ReadCount(text, ref at);
        return index >= 0 && at == text.Length ? index : text;
    }

    private static int ClosingBrace(string text, int at)
    {
        for (var depth = 0; at < text.Length; at++)
        {
            depth += text[at] == '{' ? 1 : text[at] == '}' ? -1 : 0;
            if (depth == 0)
            {
                return at;
            }
        }

        throw Failure("a '{' that is never closed");
    }

    private static FormatSpec ReadPercent(string template, ref int at)
    {
        var rest = template.AsSpan(at);
        var flags = rest[..(rest.Length - rest.TrimStart("-+ #0").Length)];
        at += flags.Length;
        var width = FormatSpec.ReadCount(template, ref at);
        long precision = -1;
        if (template.AsSpan(at) is ['.', ..])
        {
            at++;
            precision = Math.Max(0, FormatSpec.ReadCount(template, ref at));
        }

        if (at >= template.Length || !"srcdiuxXoeEfFgG".Contains(template[at]))
        {
            throw Failure("a '%' without a known letter after it");
        }

        return new FormatSpec
        {
            Align = flags.Contains('-') ? '<' : default,
            Sign = flags.Contains('+') ? '+' : flags.Contains(' ') ? ' ' : default,
            IsAlternate = flags.Contains('#'),
            PadsWithZeros = flags.Contains('0') && !flags.Contains('-'),
            Width = width,
            Precision = precision,
            Type = template[at++],
        };
    }

    private static string Convert(FormatSpec spec, object value, Budget budget)
    {
        if (spec.Type is 's' or 'r' or 'c')
        {
            var text = spec.Type == 'r' ? Printer.Repr(value, budget)
                : spec.Type == 'c' && value is long code ? CodePoints.Character(code)
                : Printer.Str(value, budget);
            var align = spec.Align == '<' ? '<' : '>';
            var plain = new FormatSpec { Align = align, Width = spec.Width, Precision = spec.Precision };
            return plain.Apply(text, budget);
        }

        if (spec.Type is 'd' or 'i' or 'u' or 'x' or 'X' or 'o')
        {
            var type = spec.Type is 'i' or 'u' ? 'd' : spec.Type;
            spec = spec with { Type = type, LeastDigits = Math.Max(0, spec.Precision), Precision = -1 };
            value = type == 'd' && value is double number ? Arithmetic.Truncate(number) : value;
        }

        return spec.Apply(value, budget);
    }

    private static InputException Failure(string fault) => new($"cannot fill in the string: found {fault}");
}
