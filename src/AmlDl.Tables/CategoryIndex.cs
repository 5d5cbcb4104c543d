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

    public CategoryIndex(IReadOnlyList<string> categories, ReadingEdition edition = ReadingEdition.Second)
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

    /// <summary>The categories of the first list, then those of the second that it lacks.</summary>
    public static string[] Union(IReadOnlyList<string> first, IReadOnlyList<string> second)
    {
        // A near spelling is the same category only if the second list does not use both.
        var index = new CategoryIndex(first);
        var own = second.ToHashSet(StringComparer.Ordinal);
        bool IsNew(string name) =>
            index.Find(name) is var found && (found < 0 || (first[found] != name && own.Contains(first[found])));
        return [.. first, .. second.Where(IsNew)];
    }

    /// <summary>The category's position, or -1.</summary>
    public int Find(string category) =>
        exact.TryGetValue(category, out var found) ? found : loose.GetValueOrDefault(LooseKey(category), -1);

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
