using System.Globalization;
using AmlDl.Core.Text;

namespace AmlDl;

/// <summary>
/// A bound on how many of some constants a solution picks, or on the sum of their weights. It never changes, and is
/// equal only to itself. A constant that a list repeats counts once.
/// </summary>
public sealed class PickCount
{
    private const int MostNames = 12;

    private PickCount(long least, long most, IEnumerable<KeyValuePair<string, long>> weights)
    {
        (Least, Most) = (least, most);
        Weights = Choices.Checked(weights);
    }

    internal long Least { get; }

    internal long Most { get; }

    internal KeyValuePair<string, long>[] Weights { get; }

    /// <summary>At most <paramref name="count"/> of the constants are picked.</summary>
    public static PickCount AtMost(long count, IEnumerable<string> picks) => new(long.MinValue, count, Ones(picks));

    /// <summary>At least <paramref name="count"/> of the constants are picked.</summary>
    public static PickCount AtLeast(long count, IEnumerable<string> picks) => new(count, long.MaxValue, Ones(picks));

    /// <summary>Exactly <paramref name="count"/> of the constants are picked.</summary>
    public static PickCount Exactly(long count, IEnumerable<string> picks) => new(count, count, Ones(picks));

    /// <summary>The weights of the picked constants add up to at most <paramref name="sum"/>.</summary>
    /// <exception cref="InputException">The sizes of the weights add up to more than a long holds.</exception>
    public static PickCount AtMost(long sum, IReadOnlyDictionary<string, long> weights) =>
        new(long.MinValue, sum, weights);

    /// <summary>The weights of the picked constants add up to at least <paramref name="sum"/>.</summary>
    /// <exception cref="InputException">The sizes of the weights add up to more than a long holds.</exception>
    public static PickCount AtLeast(long sum, IReadOnlyDictionary<string, long> weights) =>
        new(sum, long.MaxValue, weights);

    /// <summary>The weights of the picked constants add up to exactly <paramref name="sum"/>.</summary>
    /// <exception cref="InputException">The sizes of the weights add up to more than a long holds.</exception>
    public static PickCount Exactly(long sum, IReadOnlyDictionary<string, long> weights) => new(sum, sum, weights);

    /// <summary>The count in words, as in <c>at most 1 of tea, coffee</c>. A long list is cut short.</summary>
    public override string ToString()
    {
        var (words, bound) = Least == Most ? ("exactly", Most)
            : Least == long.MinValue ? ("at most", Most)
            : ("at least", Least);
        var terms = Weights.Select(pair =>
            pair.Value == 1 ? pair.Key : string.Create(CultureInfo.InvariantCulture, $"{pair.Value} * {pair.Key}"));
        return $"{words} {Phrase.Number(bound)} of {Phrase.List(terms, Weights.Length, MostNames)}";
    }

    private static IEnumerable<KeyValuePair<string, long>> Ones(IEnumerable<string> picks) =>
        picks.Distinct().Select(name => KeyValuePair.Create(name, 1L));
}
