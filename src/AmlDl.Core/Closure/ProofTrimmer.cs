using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Drops the steps of a proof that are not needed, which happens when one step brings several constants. Trying
/// each would be quadratic, so a step that alone brings a needed constant is known to be needed without a try.
/// </summary>
internal sealed class ProofTrimmer
{
    private const int NoStep = -1;
    private const int SeveralSteps = -2;

    private readonly Embedding proof;
    private readonly bool[] isNeeded;
    private readonly int[] onlySource;

    private ProofTrimmer(Embedding proof, int[] given)
    {
        this.proof = proof;
        isNeeded = new bool[proof.DupleCount];
        onlySource = OnlySources(proof, given);
    }

    /// <summary>
    /// Of positive duples that derive <paramref name="left"/> from <paramref name="right"/>, some in firing order that
    /// still do, and of which none can be dropped. Later ones are the first to go.
    /// </summary>
    public static int[] Trim(
        Embedding embedding,
        int[] steps,
        ReadOnlySpan<int> left,
        ReadOnlySpan<int> right,
        CancellationToken cancellation)
    {
        var numbering = new Renumbering();
        var goal = numbering.Map(left);
        var given = numbering.Map(right);
        var trimmer = new ProofTrimmer(numbering.Extract(embedding, steps), given);
        return [.. trimmer.Trim(goal, given, cancellation).Select(step => steps[step])];
    }

    private IReadOnlyList<int> Trim(int[] goal, int[] given, CancellationToken cancellation)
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

        return closer.Entails(goal, given)
            ? closer.Fired
            : throw new InvalidOperationException("The steps of a proof do not reach its goal.");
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
