using AmlDl.Core.Text;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

/// <summary>Matches the names of columns as people mean them: letter case and runs of spaces do not count.</summary>
internal sealed class ColumnIndex
{
    private const int Ambiguous = -2;

    private readonly IReadOnlyList<string> names;
    private readonly Dictionary<string, int> exact = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> loose = new(StringComparer.OrdinalIgnoreCase);

    public ColumnIndex(IReadOnlyList<string> names)
    {
        this.names = names;
        for (var i = 0; i < names.Count; i++)
        {
            exact.TryAdd(names[i], i);
            loose[names[i]] = loose.ContainsKey(names[i]) ? Ambiguous : i;
        }
    }

    /// <summary>The name with each run of spaces or line breaks as one space, and accents composed.</summary>
    public static string Tidy(string name) =>
        Accents.Composed(string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    /// <summary>The column's position, or -1. Where two names differ only in case, the case must match.</summary>
    public int Find(string name)
    {
        var tidy = Tidy(name);
        return exact.TryGetValue(tidy, out var found) ? found : Math.Max(-1, loose.GetValueOrDefault(tidy, -1));
    }

    /// <summary>The positions of columns. An entry that is no column's name may be several, parted by commas.</summary>
    /// <exception cref="InputException">One of them is not there.</exception>
    public int[] RequireAll(IEnumerable<string> entries, SourceLocation header) =>
        [.. entries.SelectMany(NamesIn).Select(name => Require(name, header)).Distinct()];

    /// <summary>The entry itself if it is a column's name, and otherwise its parts between commas.</summary>
    public string[] NamesIn(string entry) =>
        Find(entry) >= 0 ? [entry] : entry.Split(',', StringSplitOptions.RemoveEmptyEntries);

    /// <exception cref="InputException">There is no such column.</exception>
    public int Require(string name, SourceLocation header, string advice = "")
    {
        var found = Find(name);
        if (found >= 0)
        {
            return found;
        }

        var hint = Spelling.Suggestion(name, names) is { Length: > 0 } suggestion
            ? suggestion
            : $"; the columns are {Phrase.List(names.Select(known => $"'{known}'"), names.Count, 12)}";
        throw new InputException($"there is no column '{name}'{hint}{advice}", header);
    }
}
