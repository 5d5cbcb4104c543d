using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Proving;

/// <summary>An atom in a sum.</summary>
/// <param name="Weight">Its weight in the units of <see cref="ScoreSums"/>.</param>
/// <param name="Conditions">The positions of its conditions in the list of the question.</param>
internal readonly record struct Term(long Weight, int[] Conditions);

/// <summary>
/// A model's scores as sums of whole numbers, with a bound on how far the floats of <c>predict</c> can be from them.
/// For <see cref="ExactWeights"/> that is zero. Threads may share it.
/// </summary>
internal sealed class ScoreSums
{
    private const int BitsOfReach = 46;

    // Half the distance between floats, relative to their size; and a little, for the errors of earlier steps.
    private const double Rounding = 1.01 / (1 << 24);

    private readonly double unit;
    private readonly Term[][] negated;

    public ScoreSums(Classifier model)
    {
        Model = model;
        var quantum = ExactWeights.QuantumOf(model.Atoms);
        unit = quantum ?? Math.ScaleB(1, Math.ILogB(ExactWeights.Reach(model.Atoms)) - BitsOfReach);
        var numbers = new Dictionary<Condition, int>();
        int NumberOf(Condition each) => numbers.TryAdd(each, numbers.Count) ? numbers.Count - 1 : numbers[each];
        Term TermOf(WeightedAtom atom) =>
            new((long)Math.Round(atom.Weight / unit), Array.ConvertAll(atom.Conditions, NumberOf));
        var ofClass = model.Atoms.ToLookup(atom => atom.Class);
        var classes = Enumerable.Range(0, model.Schema.ScoreCount).Select(score => ofClass[score].ToArray()).ToArray();
        Terms = Array.ConvertAll(classes, atoms => Array.ConvertAll(atoms, TermOf));
        negated = Array.ConvertAll(Terms, terms => Signed(terms, -1).ToArray());
        Errors = Array.ConvertAll(classes, atoms => quantum is null ? ErrorOf(atoms) : 0);
        Conditions = [.. numbers.OrderBy(known => known.Value).Select(known => known.Key)];
        var common = model.Atoms.Where(atom => atom.Support > 0.5).SelectMany(atom => atom.Conditions)
            .Where(condition => condition.Feature.IsColumn)
            .ToLookup(condition => condition.Feature.Column);
        Rulers = [.. model.Schema.Inputs.Select((_, column) => Ruler.Of(model, column, common[column]))];
    }

    public Classifier Model { get; }

    /// <summary>The conditions of all atoms, each once.</summary>
    public Condition[] Conditions { get; }

    /// <summary>The atoms of each score.</summary>
    public Term[][] Terms { get; }

    /// <summary>For each score, the most by which its float differs from its sum.</summary>
    public long[] Errors { get; }

    public Ruler[] Rulers { get; }

    public static IEnumerable<Term> Signed(IEnumerable<Term> terms, int sign) =>
        terms.Select(term => term with { Weight = sign * term.Weight });

    /// <summary>The least whole number of units that is at least a score. Far beyond any sum, it is just far.</summary>
    public long UnitsFrom(double score) => (long)Math.Ceiling(Math.Clamp(score / unit, -(1L << 56), 1L << 56));

    /// <summary>What must be true of a row where one class beats another: a tie goes to the earlier.</summary>
    public Inequality Beats(int winner, int loser) =>
        new(Terms[winner].Concat(negated[loser]), (winner < loser ? 0 : 1) - Errors[winner] - Errors[loser]);

    private long ErrorOf(WeightedAtom[] atoms)
    {
        double highest = 0, lowest = 0, error = 0;
        foreach (var atom in atoms)
        {
            (atom.Weight < 0 ? ref lowest : ref highest) += Math.Abs(atom.Weight);
            error += Rounding * (Math.Max(highest, lowest) + error);
        }

        return UnitsFrom(error) + atoms.Length;
    }
}
