using AmlDl.Core.Circuits;
using AmlDl.Core.Closure;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;

namespace AmlDl.Tame.Analysis;

/// <summary>
/// Shows a reader why some constants cannot hold together: by closure where that reaches <c>conflict</c>, and otherwise
/// by cases. A case that its own proof does not use is left out.
/// </summary>
internal sealed class Refuter(RuleEncoding encoding, CancellationToken cancellation)
{
    private const int MostClosures = 400;

    private readonly Circuit circuit = encoding.Circuit;
    private readonly Embedding embedding = encoding.Definitions;
    private readonly Prover prover = new(encoding.Definitions);
    private readonly SetCloser closer = new(encoding.Definitions);
    private readonly Cones cones = new(encoding);
    private int closures;

    /// <summary>A proof that no valid input meets the constants, or null if none is short enough to read.</summary>
    public List<ProofStep>? Refute(IEnumerable<int> constants)
    {
        closures = 0;
        return Refute([Circuit.True, encoding.Valid, .. constants], depth: 0);
    }

    /// <summary>How closure leads from some constants to another, or null if it does not.</summary>
    public List<ProofStep>? Derive(int conclusion, ReadOnlySpan<int> given, int depth = 0) =>
        prover.Prove([conclusion], given, cancellation) is { } duples ? Describe(duples, [.. given], depth) : null;

    /// <summary>Whether a proof draws on a constant.</summary>
    public bool Uses(List<ProofStep> proof, int constant) =>
        proof.SelectMany(step => step.Duples).Any(duple => embedding.Right(duple).Contains(constant));

    private List<ProofStep>? Refute(int[] given, int depth)
    {
        if (++closures > MostClosures)
        {
            return null;
        }

        if (Derive(Circuit.False, given, depth) is { } direct)
        {
            return direct;
        }

        if (OpenChoice(given) is not { } choice)
        {
            return null;
        }

        List<ProofStep> proof = [];
        foreach (var side in (int[])[choice, Literal.Not(choice)])
        {
            var branch = Refute([.. given, side], depth + 1);
            if (branch is null || !Uses(branch, side))
            {
                return branch?.ConvertAll(step => step with { Depth = step.Depth - 1 });
            }

            proof.Add(new ProofStep(depth, $"if {circuit.NameOf(side)}:", []));
            proof.AddRange(branch);
        }

        return proof;
    }

    /// <summary>
    /// A part of the nearest disjunction that holds with no part known to, or else anything undecided.
    /// </summary>
    private int? OpenChoice(int[] given)
    {
        var closure = closer.Close(given).ToHashSet();
        bool IsOpen(int constant) => !closure.Contains(constant) && !closure.Contains(Literal.Not(constant));

        // The latest case comes first, so that one line of reasoning is followed to its end.
        var cone = Enumerable.Reverse(given).SelectMany(constant => cones.NodesBelow([constant], withGuards: false));
        int? anyOpen = null;
        foreach (var constant in cone.Select(node => Literal.Of(node, true)))
        {
            anyOpen ??= IsOpen(constant) ? constant : null;
            if (circuit[constant] is Gate gate && closure.Contains(Literal.Not(gate.All))
                && !gate.Parts.Any(part => closure.Contains(Literal.Not(part))))
            {
                return Literal.Not(gate.Parts.First(IsOpen));
            }
        }

        return anyOpen;
    }

    private List<ProofStep> Describe(int[] duples, HashSet<int> given, int depth)
    {
        var uses = duples.SelectMany(duple => embedding.Right(duple).ToArray()).CountBy(used => used).ToDictionary();
        bool IsNeeded(int made) => made == Circuit.False || (uses.ContainsKey(made) && !given.Contains(made));

        var steps = new List<(int[] From, int[] To, List<int> Duples)>();
        foreach (var duple in duples)
        {
            int[] from = [.. embedding.Right(duple)];
            int[] to = [.. embedding.Left(duple)];
            to = to.Length == 1 ? to : Array.FindAll(to, IsNeeded);
            List<int> run = [duple];

            // A run along the thresholds of one input reads better as a single step.
            if (from is [var only] && uses[only] == 1 && circuit[only] is Threshold
                && steps.FindIndex(step => step.To is [var made] && made == only) is >= 0 and var earlier
                && Equals(circuit.PlaceOf(steps[earlier].Duples[0]), circuit.PlaceOf(duple)))
            {
                (from, _, run) = steps[earlier];
                run.Add(duple);
                steps.RemoveAt(earlier);
            }

            steps.Add((from, to, run));
        }

        return steps.ConvertAll(step => Describe(step.From, step.To, step.Duples, depth));
    }

    private ProofStep Describe(int[] from, int[] to, List<int> duples, int depth)
    {
        var premises = string.Join(" and ", from.Select(circuit.NameOf));
        var conclusions = string.Join(" and ", to.Select(circuit.NameOf));
        if (to is [Circuit.False] && from is [var first, var second] && first == Literal.Not(second))
        {
            return new ProofStep(depth, $"{premises} conflict", duples);
        }

        var text = (from, to) switch
        {
            (_, [Circuit.False]) => $"{premises} cannot hold",
            ([Circuit.True], _) => $"any input gives {conclusions}",
            ([var only], _) when only == encoding.Valid => $"valid input gives {conclusions}",
            _ => $"{premises} {(from.Length == 1 ? "gives" : "give")} {conclusions}",
        };
        return new ProofStep(depth, text, duples, embedding.OriginOf(duples[0]));
    }
}
