using AmlDl.Core.Text;

namespace AmlDl.Learning.Features;

/// <summary>The numbers of one or more categories of a column, in rising order. It is a value.</summary>
internal sealed record CategorySet(int[] Members)
{
    public const int MostNamed = 12;

    public static int Compare(CategorySet? one, CategorySet? other) =>
        (one?.Members).AsSpan().SequenceCompareTo(other?.Members);

    public bool Contains(double value) => value >= 0 && Array.BinarySearch(Members, (int)value) >= 0;

    /// <summary>"OH, TX", with quotes around a name that would read as two.</summary>
    public string Describe(string[] names, bool isWhole = false) => Phrase.List(
        Members.Select(category => Quoted(names[category])), Members.Length, isWhole ? Members.Length : MostNamed);

    public bool Equals(CategorySet? other) => other is not null && Members.AsSpan().SequenceEqual(other.Members);

    public override int GetHashCode() => Members.Aggregate(0, HashCode.Combine);

    private static string Quoted(string name) =>
        name.AsSpan().ContainsAny(',', '"') || name.Contains(" and ", StringComparison.Ordinal)
            ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : name;
}
