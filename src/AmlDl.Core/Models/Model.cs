using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Storage;

namespace AmlDl;

/// <summary>
/// A semilattice given by its atoms. An atom is a set of constants and lies below each term that it meets. A model
/// never changes, and any number of threads may read it.
/// </summary>
public sealed class Model
{
    internal Model(ConstantTable constants, int constantCount, SetList atoms)
    {
        Constants = constants;
        ConstantCount = constantCount;
        Atoms = atoms;
    }

    /// <summary>The number of constants.</summary>
    public int ConstantCount { get; }

    /// <summary>The number of atoms.</summary>
    public int AtomCount => Atoms.Count;

    /// <summary>It may be shared with a builder that has added more than <see cref="ConstantCount"/> since.</summary>
    internal ConstantTable Constants { get; }

    /// <summary>The atoms, each in rising order.</summary>
    internal SetList Atoms { get; }

    /// <summary>What else travels in the model's file, by name. A classifier keeps its column encoding here.</summary>
    internal IReadOnlyDictionary<string, byte[]> Sections { get; init; } = new Dictionary<string, byte[]>();

    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">It is missing, damaged, of another kind or of a newer version.</exception>
    public static Model Load(string path) => ModelFile.Read(new InputFile(path));

    /// <summary>
    /// The union of models, with constants matched by name. It satisfies each positive duple that all of them satisfy,
    /// and each negative duple that one of them does.
    /// </summary>
    public static Model Merge(params IEnumerable<Model> models)
    {
        var constants = new ConstantTable();
        var pool = new AtomPool();
        foreach (var model in models)
        {
            if (model.Sections.Count > 0)
            {
                throw new InputException("found a classifier, which can be merged only with other classifiers");
            }

            pool.AddRenamed(model, constants.GetOrAdd);
        }

        return new Model(constants, constants.Count, pool.Atoms);
    }

    /// <summary>The name of a constant.</summary>
    public string NameOf(int constant)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(constant, ConstantCount);
        return Constants[constant];
    }

    /// <summary>The constants of an atom, in rising order.</summary>
    public ReadOnlySpan<int> Atom(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)AtomCount, nameof(index));
        return Atoms[index];
    }

    /// <summary>Whether <c>left ≤ right</c> holds here: every atom below the left is below the right.</summary>
    /// <exception cref="InputException">A name is not one of the model's constants.</exception>
    public bool Holds(IEnumerable<string> left, IEnumerable<string> right)
    {
        int[] leftTerm = [.. left.Select(Find)];
        int[] rightTerm = [.. right.Select(Find)];
        return Enumerable.Range(0, AtomCount).All(atom => !Meets(atom, leftTerm) || Meets(atom, rightTerm));
    }

    /// <summary>Writes a model file, whole or not at all.</summary>
    /// <exception cref="UnavailableException">It could not be written. An older file is untouched.</exception>
    public void Save(string path) => AtomicFile.Write(path, stream => ModelFile.Write(this, stream));

    private bool Meets(int atom, int[] term) => term.Any(constant => Atoms[atom].BinarySearch(constant) >= 0);

    private int Find(string name) => Constants.Find(name, ConstantCount);
}
