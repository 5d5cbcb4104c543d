namespace AmlDl.Core.Closure;

/// <summary>
/// Proves up to 64 conflicts at once. It closes each right side by levels until the left side appears, follows the
/// reasons back from there, and trims them. One thread may use it at a time.
/// </summary>
internal sealed class LevelProver(IndexedEmbedding indexed) : IDisposable
{
    private readonly Embedding embedding = indexed.Embedding;
    private readonly LevelCloser closer = new(indexed);

    /// <summary>The proof against each of some violated negative duples.</summary>
    public int[][] Prove(ReadOnlySpan<int> negatives, CancellationToken cancellation)
    {
        Close(negatives, cancellation);
        var proofs = new int[negatives.Length][];
        for (var lane = 0; lane < proofs.Length; lane++)
        {
            var left = embedding.Left(negatives[lane]);
            proofs[lane] = ProofTrimmer.Trim(
                embedding, Reasons(left, lane), left, embedding.Right(negatives[lane]), cancellation);
        }

        return proofs;
    }

    public void Dispose() => closer.Dispose();

    private void Close(ReadOnlySpan<int> negatives, CancellationToken cancellation)
    {
        closer.Clear();
        for (var lane = 0; lane < negatives.Length; lane++)
        {
            foreach (var constant in embedding.Right(negatives[lane]))
            {
                closer.Add(constant, 1UL << lane);
            }
        }

        var reached = new int[negatives.Length];
        while (OpenLanes(negatives, reached) is var open and not 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var following = closer.Fire(open);
            if (following.IsEmpty)
            {
                throw new ArgumentException("The positives do not contradict one of these.", nameof(negatives));
            }

            foreach (var (constant, lanes) in following)
            {
                closer.Add(constant, lanes);
            }
        }
    }

    /// <summary>The lanes that lack some of their left side. <paramref name="reached"/> keeps their place.</summary>
    private ulong OpenLanes(ReadOnlySpan<int> negatives, int[] reached)
    {
        var open = 0UL;
        for (var lane = 0; lane < negatives.Length; lane++)
        {
            var left = embedding.Left(negatives[lane]);
            while (reached[lane] < left.Length && ((closer[left[reached[lane]]] >> lane) & 1) != 0)
            {
                reached[lane]++;
            }

            open |= reached[lane] < left.Length ? 1UL << lane : 0;
        }

        return open;
    }

    /// <summary>The reasons that a term descends from, in rising order.</summary>
    private int[] Reasons(ReadOnlySpan<int> term, int lane)
    {
        HashSet<int> steps = [];
        HashSet<int> traced = [];
        List<int> wanted = [.. term];
        for (var i = 0; i < wanted.Count; i++)
        {
            if (traced.Add(wanted[i]) && closer.ReasonFor(wanted[i], lane) is { } step && steps.Add(step))
            {
                wanted.AddRange(embedding.Right(step));
            }
        }

        int[] sorted = [.. steps];
        Array.Sort(sorted);
        return sorted;
    }
}
