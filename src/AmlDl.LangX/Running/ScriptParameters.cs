using System.Globalization;
using AmlDl.Core.Text;
using AmlDl.LangX.Reduction;
using AmlDl.LangX.Syntax;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Running;

/// <summary>
/// The values of <c>--set</c>. A script reads one through <c>param</c>, or as a name that it never binds.
/// </summary>
internal sealed class ScriptParameters(IReadOnlyDictionary<string, string> given)
{
    private readonly Dictionary<string, ScriptValue> guessed = [];
    private readonly HashSet<string> read = [];

    /// <summary>The value as a number if it is one, as a list if it is in brackets, and otherwise as a text.</summary>
    public ScriptValue? Read(string name)
    {
        if (!given.TryGetValue(name, out var text))
        {
            return default(ScriptValue?);
        }

        read.Add(name);
        return guessed.TryGetValue(name, out var value) ? value : guessed[name] = Guess(text);
    }

    /// <summary>The value, read as the type of the default that stands in for it when it was not set.</summary>
    public ScriptValue Read(string name, ScriptValue fallback)
    {
        var item = fallback.Content is ItemList ? fallback.Type.Item : fallback.Type;
        if (item != ScriptType.Num && item != ScriptType.Text)
        {
            throw fallback.Unwanted("a number, a text, or a typed list of either as the default");
        }

        read.Add(name);
        if (!given.TryGetValue(name, out var text))
        {
            return fallback;
        }

        return fallback.Content is ItemList ? ScriptValue.ListOf(item, Items(text).Select(Parse)) : Parse(text);

        ScriptValue Parse(string part) => item == ScriptType.Text
            ? (ScriptValue)part
            : Number(part) ?? throw new InputException($"found '{part}' in --set {name}, wanted a number");
    }

    /// <summary>Refuses a name that the script does not even hold, before hours are spent on the default.</summary>
    public void CheckMentioned(Token[] script, SourceText source)
    {
        if (given.Count > 0)
        {
            var words = script.Select(token => (Word)token.Symbol);
            var texts = words.Select(word => word.IsName ? word.Text : word.Meaning.Value.Content as string);
            Check([.. texts.OfType<string>()], source);
        }
    }

    public void CheckRead(SourceText source) => Check(read, source);

    /// <summary>The items of a value that is read as a list. Its brackets may be left out.</summary>
    public static string[] Items(string text)
    {
        var inside = text.Trim() is ['[', .. var within, ']'] ? within : text;
        var items = inside.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(items, item => item is ['"', .. var quoted, '"'] ? quoted : item);
    }

    private static ScriptValue Guess(string text)
    {
        if (text.Trim() is not ['[', .., ']'])
        {
            return Number(text) is { } number ? number : (ScriptValue)text;
        }

        var items = Items(text);
        var numeric = items.All(item => Number(item) is not null);
        return ScriptValue.List(items.Select(item => numeric ? Number(item)!.Value : (ScriptValue)item));
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    private void Check(HashSet<string> known, SourceText source)
    {
        if (given.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unused)
        {
            throw new InputException(
                $"found --set {unused}, but the script reads no such parameter{Spelling.Suggestion(unused, known)}",
                new SourceLocation(source.Name));
        }
    }
}
