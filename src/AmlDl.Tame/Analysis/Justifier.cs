using System.Runtime.InteropServices;
using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;

namespace AmlDl.Tame.Analysis;

/// <summary>
/// Works back from wanted constants to a row of input. A conjunction wants all its parts and a disjunction any one,
/// chosen at random or as a solver's solution has it. A choice is never revisited, so this is quick and may fail; it
/// only proposes rows, for the evaluator to confirm.
/// </summary>
internal sealed class Justifier(RuleEncoding encoding, Cones cones, Random random)
{
    private readonly Circuit circuit = encoding.Circuit;
    private readonly RowDraft draft = new(encoding, random);
    private readonly bool[] isWanted = new bool[2 * encoding.Circuit.NodeCount];
    private readonly List<int> wanted = [];
    private readonly HashSet<Guard> guarded = new(ReferenceEqualityComparer.Instance);
    private Solver? guide;

    /// <summary>After a success, the row.</summary>
    public double[] Row => draft.Row;

    /// <summary>After a success, the constants that the row was made to meet.</summary>
    public IReadOnlyList<int> Wanted => wanted;

    /// <summary>After a success, the wanted classes over several cells, and whether this cell satisfies each.</summary>
    public IEnumerable<(SomeCell Class, bool IsHere)> Joins => wanted.Where(Literal.Value)
        .Select(constant => circuit[constant]).OfType<SomeCell>().Select(some => (some, isWanted[some.Body]));

    /// <summary>Changes a valid row so that it meets <paramref name="constants"/> and stays valid.</summary>
    /// <param name="constants">What is wanted.</param>
    /// <param name="start">The row to start from.</param>
    /// <param name="solution">A solver that has just found picks, which the row must agree with; or null.</param>
    /// <param name="prefersNear">Whether numbers should move as little as they can.</param>
    public bool TryJustify(
        ReadOnlySpan<int> constants, ReadOnlySpan<double> start, Solver? solution, bool prefersNear = false)
    {
        TakeBack(0);
        guarded.Clear();
        guide = solution;
        draft.PrefersNear = prefersNear;
        draft.Changed.Clear();
        start.CopyTo(draft.Row);
        var chosen = 0;
        var checkedChanges = 0;
        var isSound = TryWant(constants);
        while (isSound && (chosen < wanted.Count || checkedChanges < draft.Changed.Count))
        {
            isSound = chosen < wanted.Count ? TryChoose(wanted[chosen++]) : TryGuard(draft.Changed[checkedChanges++]);
        }

        return isSound;
    }

    private bool TryGuard(Scale changed) =>
        cones.GuardOf(changed) is not { } guard || !guarded.Add(guard) || TryWant(guard.Constants);

    private bool IsRuledOut(int constant) =>
        isWanted[Literal.Not(constant)] || guide?.PickOf(Literal.Variable(constant)) == !Literal.Value(constant);

    /// <summary>If <paramref name="constant"/> says that a gate's parts do not all hold, picks one to fail.</summary>
    private bool TryChoose(int constant)
    {
        if (circuit[constant] is not Gate gate || gate.All == constant)
        {
            return true;
        }

        foreach (var part in gate.Parts)
        {
            if (isWanted[Literal.Not(part)])
            {
                return true;
            }
        }

        var start = draft.PrefersNear ? 0 : random.Next(gate.Parts.Length);
        for (var i = 0; i < gate.Parts.Length; i++)
        {
            if (TryWant([Literal.Not(gate.Parts[(start + i) % gate.Parts.Length])]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Wants some constants and all that they need without a choice; or, failing that, none of them.</summary>
    private bool TryWant(ReadOnlySpan<int> constants)
    {
        var mark = wanted.Count;
        var isSound = TryAdd(constants);
        for (var next = mark; isSound && next < wanted.Count; next++)
        {
            var constant = wanted[next];
            isSound = circuit[constant] switch
            {
                Gate gate when gate.All == constant => TryAdd(gate.Parts),
                SomeCell some when !Literal.Value(constant) => TryAdd([Literal.Not(some.Body)]),
                SomeCell some => (guide is not null && IsRuledOut(some.Body)) || TryAdd([some.Body]),
                _ => true,
            };
        }

        if (!isSound)
        {
            TakeBack(mark);
        }

        return isSound;
    }

    private bool TryAdd(ReadOnlySpan<int> constants)
    {
        foreach (var constant in constants)
        {
            if (isWanted[constant])
            {
                continue;
            }

            if (constant == Circuit.False || IsRuledOut(constant))
            {
                return false;
            }

            isWanted[constant] = true;
            wanted.Add(constant);
            if (circuit[constant] is Test test && !draft.Require(constant, test))
            {
                return false;
            }
        }

        return true;
    }

    private void TakeBack(int mark)
    {
        for (var i = wanted.Count - 1; i >= mark; i--)
        {
            isWanted[wanted[i]] = false;
            if (circuit[wanted[i]] is Test test)
            {
                draft.Release(test);
            }
        }

        CollectionsMarshal.SetCount(wanted, mark);
    }
}
