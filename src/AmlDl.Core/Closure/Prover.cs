namespace AmlDl.Core.Closure;

/// <summary>
/// Says why the positives entail one duple, without the index that a whole check has. It closes the right side until
/// the left appears, keeps the steps that the left side descends from, and trims them.
/// </summary>
internal sealed class Prover(Embedding embedding)
{
    private readonly SetCloser closer = new(embedding);

    /// <summary>Positive duples in firing order, none of which can be dropped; or null if it does not follow.</summary>
    public int[]? Prove(ReadOnlySpan<int> left, ReadOnlySpan<int> right, CancellationToken cancellation) =>
        closer.Entails(left, right)
            ? ProofTrimmer.Trim(embedding, Ancestors(left, right), left, right, cancellation)
            : null;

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
}
