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

    /// <summary>
    /// The categories that some texts name: numbers by size and then text by its letters, so that the order of rows
    /// does not matter. The spellings of true, or of a whole number with and without <c>.0</c>, are one category.
    /// </summary>
    /// <returns>The names, and for each text its position among them; -1 for null.</returns>
    public static (string[] Names, int[] Positions) Unite(IReadOnlyList<string?> texts, ReadingEdition edition)
    {
        var truths = new TruthWords();
        if (edition != ReadingEdition.First && texts.Any(text => TruthWords.ValueOf(text) is not null))
        {
            texts.OfType<string>().Order(StringComparer.Ordinal).ToList().ForEach(text => truths.Observe(text));
        }

        var sorted = new List<Spelled>(texts.Count);
        for (var i = 0; i < texts.Count; i++)
        {
            if (texts[i] is { } written && (truths.WordFor(written) ?? written) is var text)
            {
                sorted.Add(new(NumberText.TryParsePlain(text, out var n) ? n : double.PositiveInfinity, text, i));
            }
        }

        sorted.Sort();
        var names = new List<string>();
        var positions = new int[texts.Count];
        Array.Fill(positions, -1);
        var numerals = new Dictionary<string, int>();
        foreach (var (number, text, place) in sorted)
        {
            // A program that has met a missing cell writes the whole number 12 as 12.0.
            var numeral = !double.IsFinite(number) ? null : text is [.. var whole, '.', '0'] ? whole : text;
            var isNew = numeral is null ? names is [] || names[^1] != text : numerals.TryAdd(numeral, names.Count);
            if (isNew)
            {
                names.Add(text);
            }

            positions[place] = numeral is null ? names.Count - 1 : numerals[numeral];
        }

        return ([.. names], positions);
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

    private string LooseKey(string name)
    {
        var isFirst = edition == ReadingEdition.First;
        var isCode = name.Length > CodeText.MostExactDigits
            || (!isFirst && (CodeText.IsPadded(name) || name.AsSpan().ContainsAny('e', 'E')));
        return !isCode && NumberText.TryParsePlain(name, out var number) ? NumberText.Format(number)
            : !isFirst && TruthWords.ValueOf(name) is { } truth ? NumberText.Format(truth)
            : name;
    }

    private readonly record struct Spelled(double Number, string Text, int Place) : IComparable<Spelled>
    {
        public int CompareTo(Spelled other) =>
            Number == other.Number ? string.CompareOrdinal(Text, other.Text) : Number.CompareTo(other.Number);
    }
}
