using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models;

/// <summary>Distinct atoms, in the order of their first arrival.</summary>
internal sealed class AtomPool
{
    private DistinctSets atoms = new();

    public SetList Atoms => atoms.Sets;

    /// <summary>Adds an atom, given in rising order, unless it is here already.</summary>
    public void Add(ReadOnlySpan<int> atom) => atoms.Add(atom);

    /// <summary>Takes over the atoms of <paramref name="other"/>, which must not be used again.</summary>
    public void ReplaceWith(AtomPool other) => atoms = other.atoms;

    public void AddAll(SetList more)
    {
        for (var i = 0; i < more.Count; i++)
        {
            Add(more[i]);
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
