using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;

namespace AmlDl.Tame.Analysis;

/// <summary>Terminating classifications that share inputs, so that they are kept false together.</summary>
/// <param name="Constants">The complement of each.</param>
/// <param name="Scales">The inputs that they read.</param>
internal sealed record Guard(int[] Constants, List<Scale> Scales);

/// <summary>
/// Finds the part of the circuit that a question depends on, which is all that a search has to decide.
/// </summary>
internal sealed class Cones
{
    private readonly Circuit circuit;
    private readonly Guard?[] guardOfSlot;
    private readonly bool[] isInCone;
    private readonly bool[] isRead;
    private readonly List<int> nodes = [];
    private readonly List<Scale> scales = [];

    public Cones(RuleEncoding encoding)
    {
        circuit = encoding.Circuit;
        guardOfSlot = new Guard?[encoding.Scales.Count];
        isInCone = new bool[circuit.NodeCount];
        isRead = new bool[encoding.Scales.Count];
        foreach (var terminator in encoding.Rules.Terminators)
        {
            int[] constants = [Literal.Not(encoding[terminator])];
            Walk(constants, withGuards: false);
            var joined = scales.Select(GuardOf).OfType<Guard>().Distinct().ToList();
            var guard = new Guard(
                [.. joined.SelectMany(other => other.Constants), .. constants],
                [.. scales.Union(joined.SelectMany(other => other.Scales))]);
            guard.Scales.ForEach(scale => guardOfSlot[scale.Slot] = guard);
        }

        Guards = [.. guardOfSlot.OfType<Guard>().Distinct()];
    }

    public IReadOnlyList<Guard> Guards { get; }

    public Guard? GuardOf(Scale scale) => guardOfSlot[scale.Slot];

    /// <summary>
    /// The nodes below some constants, and if asked below their inputs' guards; good until the next call.
    /// </summary>
    public List<int> NodesBelow(ReadOnlySpan<int> constants, bool withGuards)
    {
        Walk(constants, withGuards);
        return nodes;
    }

    /// <summary>The inputs that some constants depend on.</summary>
    public HashSet<Scale> ScalesBelow(ReadOnlySpan<int> constants)
    {
        Walk(constants, withGuards: false);
        return [.. scales];
    }

    private void Walk(ReadOnlySpan<int> constants, bool withGuards)
    {
        nodes.ForEach(node => isInCone[node] = false);
        scales.ForEach(scale => isRead[scale.Slot] = false);
        nodes.Clear();
        scales.Clear();
        Reach(constants);
        for (var next = 0; next < nodes.Count; next++)
        {
            switch (circuit[Literal.Of(nodes[next], true)])
            {
                case Gate gate:
                    Reach(gate.Parts);
                    break;
                case SomeCell some:
                    Reach([some.Body]);
                    break;
                case Test test:
                    Read(test.Scale, withGuards);
                    Read((test as Comparison)?.Other ?? test.Scale, withGuards);
                    break;
            }
        }
    }

    private void Read(Scale scale, bool withGuards)
    {
        if (!isRead[scale.Slot])
        {
            isRead[scale.Slot] = true;
            scales.Add(scale);
            Reach([.. scale.TiedTests]);
            Reach(withGuards ? GuardOf(scale)?.Constants : null);
        }
    }

    private void Reach(ReadOnlySpan<int> constants)
    {
        foreach (var constant in constants)
        {
            var node = Literal.Variable(constant);
            if (!isInCone[node])
            {
                isInCone[node] = true;
                nodes.Add(node);
            }
        }
    }
}
