using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Says why the positives entail a duple. It closes the right side until the left appears, keeps the steps that the
/// left side descends from, and then drops each step that the others can do without. The proof depends only on the
/// duples that fire, so any part of the embedding that holds them in order gives the same one.
/// </summary>
internal sealed class Prover(Embedding embedding)
{
    private readonly SetCloser closer = new(embedding);

    /// <summary>The proof against a violated negative duple.</summary>
    public int[] Prove(int negative, CancellationToken cancellation) =>
        Prove(embedding.Left(negative), embedding.Right(negative), cancellation)
        ?? throw new ArgumentException("The positives do not contradict this duple.", nameof(negative));

    /// <summary>Positive duples in firing order, none of which can be dropped; or null if it does not follow.</summary>
    public int[]? Prove(ReadOnlySpan<int> left, ReadOnlySpan<int> right, CancellationToken cancellation)
    {
        if (!closer.Entails(left, right))
        {
            return null;
        }

        var steps = Ancestors(left, right);
        var numbering = new Renumbering();
        var goal = numbering.Map(left);
        var given = numbering.Map(right);
        var trimmer = new Trimmer(numbering.Extract(embedding, steps), goal, given);
        return [.. trimmer.Trim(cancellation).Select(step => steps[step])];
    }

    /// <summary>The steps of the last closure that first brought a constant which the goal descends from.</summary>
    private int[] Ancestors(ReadOnlySpan<int> goal, ReadOnlySpan<int> given)
    {
        const int Given = -1;
        var broughtBy = new Dictionary<int, int>();
        foreach (var constant in given)
        {
            broughtBy[constant] = Given;
        }

        foreach (var step in closer.Fired)
        {
            foreach (var constant in embedding.Left(step))
            {
                broughtBy.TryAdd(constant, step);
            }
        }

        var kept = new HashSet<int>();
        List<int> wanted = [.. goal];
        for (var i = 0; i < wanted.Count; i++)
        {
            var step = broughtBy[wanted[i]];
            if (step != Given && kept.Add(step))
            {
                wanted.AddRange(embedding.Right(step));
            }
        }

        return [.. closer.Fired.Where(kept.Contains)];
    }

    /// <summary>
    /// Drops the steps of a proof that are not needed, which happens when one step brings several constants. Trying
    /// each would be quadratic, so a step that alone brings a needed constant is known to be needed without a try.
    /// </summary>
    private sealed class Trimmer(Embedding proof, int[] goal, int[] given)
    {
        private const int NoStep = -1;
        private const int SeveralSteps = -2;
        private readonly bool[] isNeeded = new bool[proof.DupleCount];
        private readonly int[] onlySource = OnlySources(proof, given);

        public IReadOnlyList<int> Trim(CancellationToken cancellation)
        {
            var closer = new SetCloser(proof);
            Require(goal);
            for (var step = proof.DupleCount - 1; step >= 0; step--)
            {
                if (isNeeded[step])
                {
                    continue;
                }

                cancellation.ThrowIfCancellationRequested();
                closer.Mute(step);
                if (!closer.Entails(goal, given))
                {
                    closer.Unmute(step);
                    isNeeded[step] = true;
                    Require(proof.Right(step));
                }
            }

            closer.Entails(goal, given);
            return closer.Fired;
        }

        private static int[] OnlySources(Embedding proof, int[] given)
        {
            var sources = new int[proof.ConstantCount];
            Array.Fill(sources, NoStep);
            foreach (var constant in given)
            {
                sources[constant] = SeveralSteps;
            }

            for (var step = 0; step < proof.DupleCount; step++)
            {
                foreach (var constant in proof.Left(step))
                {
                    if (proof.Right(step).BinarySearch(constant) < 0)
                    {
                        sources[constant] = sources[constant] == NoStep ? step : SeveralSteps;
                    }
                }
            }

            return sources;
        }

        private void Require(ReadOnlySpan<int> constants)
        {
            List<int> wanted = [.. constants];
            for (var i = 0; i < wanted.Count; i++)
            {
                var step = onlySource[wanted[i]];
                if (step >= 0 && !isNeeded[step])
                {
                    isNeeded[step] = true;
                    wanted.AddRange(proof.Right(step));
                }
            }
        }
    }
}
