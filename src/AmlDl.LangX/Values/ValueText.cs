using System.Globalization;
using System.Text;

namespace AmlDl.LangX.Values;

/// <summary>Writes values as text. It keeps its own stack, because values may be nested a million deep.</summary>
internal sealed class ValueText
{
    private const int BriefLength = 60;

    private readonly StringBuilder text = new();
    private readonly Stack<(ArraySegment<ScriptValue> Items, int Next, string Closer)> open = new();

    /// <summary>A value as a script prints it: a text stands bare, unless it is part of something.</summary>
    public static string Full(ScriptValue value, Limits limits)
    {
        if (value.Content is string bare)
        {
            return bare;
        }

        var text = new ValueText().Write(value, limits.MaxSourceBytes);
        CheckLength(text.Length, limits);
        return text.ToString();
    }

    /// <summary>The start of a value, for messages.</summary>
    public static string Brief(ScriptValue value)
    {
        var text = new ValueText().Write(value, BriefLength);
        return text.Length > BriefLength ? text.ToString(0, BriefLength) + "..." : text.ToString();
    }

    /// <summary>The start of a value and its type, as in <c>[1, 2] (List Num)</c>.</summary>
    public static string Described(ScriptValue value) => $"{Brief(value)} ({value.Type})";

    /// <summary>A whole number without a point, or the fewest digits that read back as the same number.</summary>
    public static string Number(double number) => number switch
    {
        0 => "0",
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ when double.IsInteger(number) => number.ToString("F0", CultureInfo.InvariantCulture),
        _ => number.ToString(CultureInfo.InvariantCulture).Replace('E', 'e'),
    };

    public static void CheckLength(long length, Limits limits)
    {
        if (length > limits.MaxSourceBytes)
        {
            throw LimitException.Passed("characters in a text", limits.MaxSourceBytes, "--max-source-bytes");
        }
    }

    /// <summary>Writes until the value ends or the text is longer than <paramref name="most"/>.</summary>
    private StringBuilder Write(ScriptValue value, int most)
    {
        Start(value);
        while (text.Length <= most && open.TryPop(out var group))
        {
            if (group.Next == group.Items.Count)
            {
                text.Append(group.Closer);
                continue;
            }

            open.Push(group with { Next = group.Next + 1 });
            text.Append(group.Next > 0 ? ", " : "");
            Start(group.Items[group.Next]);
        }

        return text;
    }

    private void Start(ScriptValue value)
    {
        switch (value.Content)
        {
            case null:
                text.Append(Number(value.Number));
                break;
            case string quoted:
                Quote(quoted);
                break;
            case ItemList list:
                Open("[", list.Items, "]");
                break;
            case ScriptValue[] parts:
                Open("(", parts, ")");
                break;
            case ScriptType type:
                StartType(type);
                break;
            default:
                text.Append('<').Append(value.Content).Append('>');
                break;
        }
    }

    private void StartType(ScriptType type)
    {
        text.Append(type.Name);
        if (type.Arguments is [{ Arguments: [] } atom])
        {
            text.Append(' ').Append(atom.Name);
        }
        else if (type.Arguments.Length > 0)
        {
            Open(" (", Array.ConvertAll(type.Arguments, ScriptValue.Of), ")");
        }
    }

    private void Open(string opener, ArraySegment<ScriptValue> items, string closer)
    {
        text.Append(opener);
        open.Push((items, 0, closer));
    }

    private void Quote(string content)
    {
        var escaped = new StringBuilder(content).Replace("\\", "\\\\").Replace("\"", "\\\"");
        text.Append('"').Append(escaped.Replace("\n", "\\n").Replace("\t", "\\t")).Append('"');
    }
}
