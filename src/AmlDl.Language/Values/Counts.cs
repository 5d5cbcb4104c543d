using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;

namespace AmlDl.Language.Values;

/// <summary>Constants with a whole weight each. Without weights, each has 1.</summary>
internal sealed class WeightedPicks(ConstantTable table, int[] ids, long[]? weights)
{
    public int[] Ids => ids;

    public long WeightAt(int index) => weights?[index] ?? 1;

    /// <summary>As the vector or dict that would give it, with at most so many constants.</summary>
    public string Describe(int most)
    {
        var items = ids.Select((id, i) => weights is null ? table[id] : $"{table[id]}: {Printer.Digits(weights[i])}");
        var list = Phrase.List(items, ids.Length, most);
        return weights is null ? $"[{list}]" : $"{{{list}}}";
    }
}

/// <summary>What <c>ATMOST</c>, <c>ATLEAST</c> and <c>EXACTLY</c> give.</summary>
/// <param name="Command">Which of them.</param>
/// <param name="Bound">The number that the weights of the picked constants are compared with.</param>
/// <param name="Picks">The constants.</param>
/// <param name="Position">Where the call stands.</param>
/// <param name="Values">The loop and iterator values at the time.</param>
internal sealed record CountValue(string Command, long Bound, WeightedPicks Picks, long Position, string Values)
{
    public long Least => Command == "ATMOST" ? long.MinValue : Bound;

    public long Most => Command == "ATLEAST" ? long.MaxValue : Bound;

    public string Describe(int most) => $"{Command}({Printer.Digits(Bound)}, {Picks.Describe(most)})";
}
