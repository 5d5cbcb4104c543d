using AmlDl.Core.Solving;
using AmlDl.Language.Evaluation;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>Reads counts and costs from arguments. A fault is reported where they are written.</summary>
internal sealed class Counting(Draft draft, Complements complements, Whereabouts now, Budget budget)
{
    private const string ACount = "a count made by ATMOST, ATLEAST or EXACTLY";

    /// <summary>The value of <c>ATMOST(k, picks)</c> and its kin.</summary>
    public CountValue Count(Arguments a)
    {
        var bound = IsWhole(a[0], out var whole) ? whole : throw a.Mismatch(0, "a whole number of 64 bits");
        var values = now.Values();
        budget.Spend(64 + values.Length);
        return new CountValue(a.Signature.Name, bound, Picks(a, 1), now.Position, values);
    }

    /// <summary>An argument that is a vector, or a dict from constant to weight.</summary>
    public WeightedPicks Picks(Arguments a, int index)
    {
        try
        {
            var picks = a[index] is Dict { IsSet: false } dict ? FromDict(dict) : FromVector(a[index]);
            Array.ForEach(picks.Ids, id => complements.Of(id));
            return picks;
        }
        catch (InputException failure)
        {
            throw new Blame(Blame.TakeFrom(failure)?.Culprit, index, a.Signature.Names[index]).For(failure);
        }
    }

    /// <summary>An argument that is a count, or holds counts in lists or families, however nested.</summary>
    public List<CountValue> Where(Arguments a, int index)
    {
        var counts = new List<CountValue>();
        Gather(a.Has(index) ? a[index] : new Items([]), 0);
        return counts;

        void Gather(object value, int depth)
        {
            budget.CheckDepth(depth, "nested lists");
            if (value is CountValue count)
            {
                budget.CheckLength(counts.Count + 1);
                budget.Spend(32 + (4L * count.Picks.Ids.Length));
                counts.Add(count);
                return;
            }

            if (value is not (Items or Generator or IFamily or DictView or Dict { IsSet: true }))
            {
                var advice = value is Duples ? "; a duple holds as soon as it is stated" : "";
                var failure = Value.Mismatch(value, $"{ACount} in '{a.Signature.Names[index]}'{advice}");
                throw new Blame(value, index, a.Signature.Names[index]).For(failure);
            }

            foreach (var item in Iteration.Over(value, budget))
            {
                budget.Spend(4);
                Gather(item, depth + 1);
            }
        }
    }

    // A table gives 3.0 where its column also has fractions.
    private static bool IsWhole(object value, out long whole)
    {
        if (value is double real && double.IsInteger(real) && Math.Abs(real) < -(double)long.MinValue)
        {
            whole = (long)real;
            return true;
        }

        return Value.IsInteger(value, out whole);
    }

    private WeightedPicks FromVector(object vector)
    {
        draft.Buffer.Clear();
        draft.Buffer.Add([vector]);
        var seen = new HashSet<int>(draft.Buffer.Count);
        budget.Items(draft.Buffer.Count);
        return new WeightedPicks(draft.Declarations.Table, Array.FindAll(draft.Buffer.Ids.ToArray(), seen.Add), null);
    }

    private WeightedPicks FromDict(Dict dict)
    {
        budget.Items(2.0 * dict.Count);
        var (ids, weights) = (new int[dict.Count], new long[dict.Count]);
        var room = long.MaxValue;
        for (var i = 0; i < ids.Length; i++)
        {
            var (key, weight) = (dict.KeyAt(i), dict.ValueAt(i));
            var resolved = draft.Declarations.Resolve(key);
            var constant = (resolved is Term { Count: 1 } term ? term[0] : resolved) as Constant
                ?? throw Value.Mismatch(key, "one constant as the key of a weight");
            var isWhole = IsWhole(weight, out weights[i]);
            if (!isWhole && !(weight is double real && double.IsInteger(real)))
            {
                var advice = weight is double ? "; multiply all weights by one factor, and round them" : "";
                throw Value.Mismatch(weight, $"a whole number as the weight of '{constant.Name}'{advice}");
            }

            if (!isWhole || !LinearForm.TryTake(weights[i], ref room))
            {
                throw new Blame(weight).For($"the weight of '{constant.Name}' overflows: {LinearForm.Rule}");
            }

            ids[i] = constant.Id;
        }

        return new WeightedPicks(draft.Declarations.Table, ids, weights);
    }
}
