using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models;

/// <summary>Distinct atoms, in the order of their first arrival.</summary>
internal sealed class AtomPool
{
    private Dictionary<int, int> latestOfHash = [];
    private List<int> earlierOfHash = [];

    public SetList Atoms { get; private set; } = new();

    /// <summary>Adds an atom, given in rising order, unless it is here already.</summary>
    public void Add(ReadOnlySpan<int> atom)
    {
        var hash = SetList.Hash(atom);
        var latest = latestOfHash.TryGetValue(hash, out var found) ? found : -1;
        for (var other = latest; other >= 0; other = earlierOfHash[other])
        {
            if (Atoms[other].SequenceEqual(atom))
            {
                return;
            }
        }

        latestOfHash[hash] = Atoms.Count;
        earlierOfHash.Add(latest);
        Atoms.Add(atom);
    }

    /// <summary>Takes over the atoms of <paramref name="other"/>, which must not be used again.</summary>
    public void ReplaceWith(AtomPool other) =>
        (latestOfHash, earlierOfHash, Atoms) = (other.latestOfHash, other.earlierOfHash, other.Atoms);

    public void AddAll(SetList atoms)
    {
        for (var i = 0; i < atoms.Count; i++)
        {
            Add(atoms[i]);
        }
    }

    /// <summary>Adds a model's atoms under other numbers. A constant whose number is -1 is left out of them.</summary>
    public void AddRenamed(Model model, Func<string, int> numberOf)
    {
        int[] numbers = [.. model.Constants.Take(model.ConstantCount).Select(numberOf)];
        for (var i = 0; i < model.AtomCount; i++)
        {
            int[] atom = [.. model.Atoms[i].ToArray().Select(old => numbers[old]).Where(number => number >= 0).Order()];
            if (atom.Length > 0)
            {
                Add(atom);
            }
        }
    }
}
