using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

/// <summary>
/// Finds the categories of one file among those of another. The same spelling wins; failing that, the first category
/// that is the same number or truth value, or the same text in other letter case.
/// </summary>
internal sealed class CategoryIndex
{
    private readonly Dictionary<string, int> exact = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> loose = new(StringComparer.OrdinalIgnoreCase);
    private readonly ReadingEdition edition;

    public CategoryIndex(IReadOnlyList<string> categories, ReadingEdition edition)
    {
        this.edition = edition;
        for (var i = 0; i < categories.Count; i++)
        {
            exact.TryAdd(categories[i], i);
            loose.TryAdd(LooseKey(categories[i]), i);
        }
    }

    /// <summary>Numbers by size and then text by its letters, so that the order of rows does not matter.</summary>
    public static IEnumerable<string> Sorted(IEnumerable<string> categories) => categories
        .OrderBy(name => NumberText.TryParsePlain(name, out var number) ? number : double.PositiveInfinity)
        .ThenBy(name => name, StringComparer.Ordinal);

    /// <summary>
    /// The categories that some texts name, in order, and the position of each text among them. The spellings of true,
    /// or of a whole number with and without <c>.0</c>, are one category.
    /// </summary>
    public static (string[] Names, Dictionary<string, int> Positions) Unite(
        IEnumerable<string> texts, ReadingEdition edition)
    {
        var sorted = Sorted(texts).ToList();
        var truths = new TruthWords();
        foreach (var text in edition == ReadingEdition.First ? [] : sorted)
        {
            truths.Observe(text);
        }

        var names = new OrderedDictionary<string, string>(sorted.Count);
        var positions = new Dictionary<string, int>(sorted.Count);
        foreach (var text in sorted.Where(text => (truths.WordFor(text) ?? text) == text))
        {
            names.TryAdd(Identity(text), text);
        }

        sorted.ForEach(text => positions[text] = names.IndexOf(Identity(truths.WordFor(text) ?? text)));
        return ([.. names.Values], positions);
    }

    /// <summary>The categories of the first list, then those of the second that it lacks.</summary>
    public static string[] Union(IReadOnlyList<string> first, IReadOnlyList<string> second, ReadingEdition edition)
    {
        // A near spelling is the same category only if the second list does not use both.
        var index = new CategoryIndex(first, edition);
        var own = second.ToHashSet(StringComparer.Ordinal);
        bool IsNew(string name) =>
            index.Find(name) is var found && (found < 0 || (first[found] != name && own.Contains(first[found])));
        return [.. first, .. second.Where(IsNew)];
    }

    /// <summary>The category's position, or -1.</summary>
    public int Find(string category) =>
        exact.TryGetValue(category, out var found) ? found : loose.GetValueOrDefault(LooseKey(category), -1);

    // A program that has met a missing cell writes the whole number 12 as 12.0.
    private static string Identity(string text) =>
        text.EndsWith(".0", StringComparison.Ordinal) && NumberText.TryParsePlain(text, out _) ? text[..^2] : text;

    private string LooseKey(string name)
    {
        var isFirst = edition == ReadingEdition.First;
        var isCode = name.Length > CodeText.MostExactDigits
            || (!isFirst && (CodeText.IsPadded(name) || name.AsSpan().ContainsAny('e', 'E')));
        return !isCode && NumberText.TryParsePlain(name, out var number) ? NumberText.Format(number)
            : !isFirst && TruthWords.ValueOf(name) is { } truth ? NumberText.Format(truth)
            : name;
    }
}
