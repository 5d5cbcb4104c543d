using System.Collections;
using System.Globalization;
using AmlDl.Core.Text;

namespace AmlDl.Core.Embeddings;

/// <summary>
/// The distinct names of constants, numbered in order of declaration. A vector <c>v[0]</c> to <c>v[n-1]</c> is one
/// entry, so its names cost nothing until they are shown. The table only grows.
/// </summary>
internal sealed class ConstantTable : IReadOnlyList<string>
{
    private readonly List<Declaration> declarations = [];
    private readonly Dictionary<string, int> singles = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Declaration> vectors = new(StringComparer.Ordinal);

    // For single constants named like a component, such as "v[3]": the lowest index seen with each stem.
    private readonly Dictionary<string, int> lowestLookalike = new(StringComparer.Ordinal);

    public int Count { get; private set; }

    /// <summary>Single constants and whole vectors, in order.</summary>
    public IReadOnlyList<Declaration> Declarations => declarations;

    public string this[int id] => DeclarationOf(id).NameOf(id);

    /// <summary>A table of <paramref name="names"/>, which must be distinct.</summary>
    public static ConstantTable Of(IEnumerable<string> names)
    {
        var table = new ConstantTable();
        foreach (var name in names)
        {
            var count = table.Count;
            if (table.GetOrAdd(name) != count)
            {
                throw new ArgumentException($"The name '{name}' is there twice.", nameof(names));
            }
        }

        return table;
    }

    public Declaration DeclarationOf(int id)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)id, (uint)Count, nameof(id));
        var low = 0;
        var high = declarations.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (declarations[middle].First <= id)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return declarations[low];
    }

    /// <summary>Finds a constant by its full name, which may be that of a component: <c>v[3]</c>.</summary>
    public bool TryFind(string name, out int id)
    {
        if (singles.TryGetValue(name, out id))
        {
            return true;
        }

        if (vectors.Count > 0 && IsComponentName(name, out var stem, out var index)
            && vectors.TryGetValue(stem, out var vector) && index < vector.Length)
        {
            id = vector.First + index;
            return true;
        }

        return false;
    }

    /// <summary>Finds a name among the first <paramref name="count"/> constants, or says which was meant.</summary>
    public int Find(string name, int count) =>
        TryFind(name, out var id) && id < count
            ? id
            : throw new InputException($"unknown constant '{name}'{Spelling.Suggestion(name, this.Take(count))}");

    /// <summary>A term by at most <paramref name="most"/> of its names.</summary>
    public string Describe(ReadOnlySpan<int> term, int most) =>
        Phrase.List(term[..Math.Min(most, term.Length)].ToArray().Select(id => this[id]), term.Length, most, " ");

    /// <summary>A duple with at most <paramref name="most"/> names on each side.</summary>
    public string Describe(bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right, int most) =>
        $"{Describe(left, most)} {(positive ? "<=" : "!<=")} {Describe(right, most)}";

    public int GetOrAdd(string name)
    {
        if (TryFind(name, out var id))
        {
            return id;
        }

        if (IsComponentName(name, out var stem, out var index))
        {
            lowestLookalike[stem] = Math.Min(index, lowestLookalike.GetValueOrDefault(stem, int.MaxValue));
        }

        singles.Add(name, Count);
        declarations.Add(new Declaration(name, Count, 1, IsVector: false));
        return Count++;
    }

    /// <summary>Adds a vector, unless one has that name or one of its components' names is taken.</summary>
    public bool TryAddVector(string name, int length, out int first)
    {
        first = Count;
        var vector = new Declaration(name, first, length, IsVector: true);
        if (lowestLookalike.GetValueOrDefault(name, int.MaxValue) < length || !vectors.TryAdd(name, vector))
        {
            return false;
        }

        if (length > 0)
        {
            declarations.Add(vector);
            Count += length;
        }

        return true;
    }

    /// <summary>Whether <paramref name="name"/> is spelled as a vector's component would be.</summary>
    public static bool IsComponentName(string name, out string stem, out int index)
    {
        stem = "";
        index = 0;
        var open = name.EndsWith(']') ? name.LastIndexOf('[') : -1;
        if (open < 0)
        {
            return false;
        }

        var digits = name.AsSpan()[(open + 1)..^1];
        if (digits is ['0', _, ..] || digits.ContainsAnyExceptInRange('0', '9')
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out index))
        {
            return false;
        }

        stem = name[..open];
        return true;
    }

    public IEnumerator<string> GetEnumerator()
    {
        foreach (var declaration in declarations)
        {
            for (var i = 0; i < declaration.Length; i++)
            {
                yield return declaration.NameOf(declaration.First + i);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A single constant, or a vector whose components are numbered from <paramref name="First"/>.</summary>
internal sealed record Declaration(string Name, int First, int Length, bool IsVector)
{
    public string NameOf(int id) =>
        IsVector ? string.Create(CultureInfo.InvariantCulture, $"{Name}[{id - First}]") : Name;
}
