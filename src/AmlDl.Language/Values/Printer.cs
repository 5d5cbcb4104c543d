using System.Globalization;
using System.Text;
using AmlDl.Core.Text;

namespace AmlDl.Language.Values;

/// <summary>Python's <c>str</c> and <c>repr</c>.</summary>
internal sealed class Printer
{
    private const int BriefLength = 48;

    private readonly StringBuilder text = new();
    private readonly List<object> open = [];

    // Null for a brief text, whose length bounds the work.
    private readonly Budget? budget;

    private Printer(Budget? budget)
    {
        this.budget = budget;
    }

    private bool IsFull => budget is null && text.Length > BriefLength;

    public static string Str(object value, Budget budget) =>
        value as string ?? (value as Word)?.Spell() ?? (value is long integer ? Digits(integer) : Repr(value, budget));

    public static string Repr(object value, Budget budget)
    {
        var printer = new Printer(budget);
        printer.Write(value);
        budget.Characters(printer.text.Length);
        return printer.text.ToString();
    }

    /// <summary>The start of the <c>repr</c>, for a message.</summary>
    public static string Brief(object value)
    {
        var printer = new Printer(null);
        printer.Write(value);
        return printer.IsFull ? printer.text.ToString(0, BriefLength) + "..." : printer.text.ToString();
    }

    public static string Digits(long integer) => integer.ToString(CultureInfo.InvariantCulture);

    /// <summary>Appends a string literal that reads back as <paramref name="value"/>.</summary>
    public static StringBuilder Quote(string value, StringBuilder into)
    {
        var mark = value.Contains('\'') && !value.Contains('"') ? '"' : '\'';
        into.Append(mark);
        for (var i = 0; i < value.Length; i++)
        {
            var c = value[i];
            if (c is >= ' ' and <= '~')
            {
                into.Append(c == mark || c == '\\' ? "\\" : "").Append(c);
                continue;
            }

            var isPair = char.IsSurrogatePair(value, i);
            var code = isPair ? char.ConvertToUtf32(value, i++) : c;
            into.Append(IsPrintable(code) ? char.ConvertFromUtf32(code) : Escape(code));
        }

        return into.Append(mark);
    }

    private static bool IsPrintable(int code) => CharUnicodeInfo.GetUnicodeCategory(code) is not (
        UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.Surrogate or UnicodeCategory.PrivateUse
        or UnicodeCategory.OtherNotAssigned or UnicodeCategory.SpaceSeparator or UnicodeCategory.LineSeparator
        or UnicodeCategory.ParagraphSeparator);

    private static string Escape(int code) => code switch
    {
        '\n' => "\\n",
        '\r' => "\\r",
        '\t' => "\\t",
        <= 0xFF => $"\\x{code:x2}",
        <= 0xFFFF => $"\\u{code:x4}",
        _ => $"\\U{code:x8}",
    };

    private static string Atom(object value) => value switch
    {
        bool truth => truth ? "True" : "False",
        long integer => Digits(integer),
        double number => FloatText.Shortest(number),
        Constant constant => constant.Name,
        IntegerRange range =>
            $"range({Digits(range.Start)}, {Digits(range.Stop)}{(range.Step == 1 ? "" : ", " + Digits(range.Step))})",
        Function function => $"<function {function.Signature.Name}>",
        Duples duples => $"<{Phrase.Count(duples.Count, "duple")}>",
        StatedReason reason => reason.ToString(),
        Dict => "set()",
        _ => value == Value.None ? "None" : $"<{Value.TypeName(value)}>",
    };

    private void Write(object value)
    {
        budget?.Spend(24);
        budget?.CheckCharacters(text.Length);
        switch (value)
        {
            case string or Word:
                var content = Value.TextOf(value)!;
                budget?.Spend(content.Length);
                Quote(budget is null && content.Length > BriefLength ? content[..BriefLength] : content, text);
                break;
            case Sequence sequence:
                var (start, end) = value switch
                {
                    Term => ("M(", ")"),
                    Items { IsTuple: true } => ("(", sequence.Count == 1 ? ",)" : ")"),
                    _ => ("[", "]"),
                };
                WriteAll(value, start, end, sequence.Count, i => Write(sequence[i]));
                break;
            case Dict dict when !dict.IsSet || dict.Count > 0:
                WriteAll(value, "{", "}", dict.Count, i => WriteEntry(dict, i));
                break;
            case DictView view:
                var part = view.Part == DictPart.Keys ? "keys" : view.Part == DictPart.Values ? "values" : "items";
                WriteAll(value, $"dict_{part}([", "])", view.Dict.Count, i => Write(view[i]));
                break;
            case CountValue count:
                budget?.Spend(24L * count.Picks.Ids.Length);
                text.Append(count.Describe(budget is null ? BriefLength : int.MaxValue));
                break;
            case IFamily family when budget is not null:
                Write(family.Members());
                break;
            default:
                text.Append(Atom(value));
                break;
        }
    }

    private void WriteEntry(Dict dict, int index)
    {
        Write(dict.KeyAt(index));
        if (!dict.IsSet)
        {
            text.Append(": ");
            Write(dict.ValueAt(index));
        }
    }

    private void WriteAll(object container, string start, string end, int count, Action<int> writeItem)
    {
        text.Append(start);
        budget?.Spend(open.Count);
        if (open.Contains(container))
        {
            text.Append("...").Append(end.TrimStart(','));
            return;
        }

        budget?.CheckDepth(open.Count, "nested values");
        open.Add(container);
        for (var i = 0; i < count && !IsFull; i++)
        {
            text.Append(i > 0 ? ", " : "");
            writeItem(i);
        }

        open.RemoveAt(open.Count - 1);
        text.Append(end);
    }
}
