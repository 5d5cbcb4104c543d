using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Inputs;

/// <summary>The words for the items of one type. Tables spell items more freely than packages do.</summary>
internal sealed class ItemSpellings
{
    private readonly RuleSet rules;
    private readonly Dictionary<string, double> exact = [];

    // Null where a spelling would fit items of different values.
    private readonly Dictionary<string, double?> loose = new(StringComparer.OrdinalIgnoreCase);

    public ItemSpellings(RuleSet rules, Domain type)
    {
        this.rules = rules;
        var items = type.Items;
        foreach (var item in items)
        {
            exact.TryAdd(item.Name, item.Number);
        }

        // Earlier kinds of spelling win: the name, the description, and STATE_OH as OH.
        AddSpellings(items.Select(item => (item.Name, item.Number)));
        AddSpellings(items.Select(item => (item.Description ?? item.Name, item.Number)));
        AddSpellings(items.Select(item => (WithoutPrefix(item.Name), item.Number)));
        AddSpellings([("true", 1), ("yes", 1), ("y", 1), ("false", 0), ("no", 0), ("n", 0)]);
    }

    /// <summary>The name, the description and the name without its prefix, of each item.</summary>
    public static IEnumerable<string> WordsOf(Domain type) =>
        type.Items.SelectMany(item => new[] { item.Name, item.Description ?? item.Name, WithoutPrefix(item.Name) });

    /// <summary>The number of an item or of a scalar constant; null if the word is neither, or fits several.</summary>
    public double? NumberOf(string word) => exact.TryGetValue(word, out var number)
        ? number
        : loose.GetValueOrDefault(Tidy(word))
            ?? (rules.Operands.GetValueOrDefault(word) is Constant { Rank: 0 } constant ? constant.Number : null);

    private static string WithoutPrefix(string name) => name[(name.IndexOf('_') + 1)..];

    private static string Tidy(string text) => text.Replace(' ', '_').Replace('-', '_');

    private void AddSpellings(IEnumerable<(string Text, double Number)> spellings)
    {
        foreach (var alike in spellings.GroupBy(spelling => Tidy(spelling.Text), loose.Comparer))
        {
            var numbers = alike.Select(spelling => spelling.Number).Distinct().ToList();
            loose.TryAdd(alike.Key, numbers is [var only] ? only : null);
        }
    }
}
