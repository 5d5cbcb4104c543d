using AmlDl.Core.Embeddings;
using AmlDl.Core.Solving;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>The choices of a search. Each has a pair, which it shares with its complement if that is one too.</summary>
internal sealed class Choices
{
    private readonly ConstantTable table;
    private readonly List<int> listed = [];

    // One more than the literal that says a constant is picked, so that 0 stands for none.
    private readonly int[] literals;

    public Choices(ReadOnlySpan<int> ids, Complements complements, ConstantTable table)
    {
        this.table = table;
        literals = new int[table.Count];
        var isListed = new bool[table.Count];
        var pairs = new List<(int Yes, int No)>();
        foreach (var id in ids)
        {
            if (literals[id] == 0)
            {
                var other = complements.Of(id);
                literals[id] = 1 + Literal.Of(pairs.Count, true);
                literals[other] = 1 + Literal.Of(pairs.Count, false);
                pairs.Add((id, other));
            }

            if (!isListed[id])
            {
                isListed[id] = true;
                listed.Add(id);
            }
        }

        Pairs = [.. pairs];
    }

    public (int Yes, int No)[] Pairs { get; }

    /// <summary>The choices that a solution picks, in their order.</summary>
    public int[] PickedBy(bool[] picks) =>
        [.. listed.FindAll(id => picks[Literal.Variable(literals[id] - 1)] == Literal.Value(literals[id] - 1))];

    /// <summary>Picks as terms of a sum. <paramref name="refusal"/> gets the name of one that is no choice.</summary>
    public Weighted[] TermsOf(WeightedPicks picks, Func<string, InputException> refusal)
    {
        var terms = new Weighted[picks.Ids.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            var id = picks.Ids[i];
            terms[i] = literals[id] > 0 ? new Weighted(literals[id] - 1, picks.WeightAt(i)) : throw refusal(table[id]);
        }

        return terms;
    }
}
