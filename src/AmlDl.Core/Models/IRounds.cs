namespace AmlDl.Core.Models;

/// <summary>A method that builds a model of an embedding in each round.</summary>
internal interface IRounds
{
    /// <summary>Adds the atoms of the rounds that an earlier run has done, and counts those rounds.</summary>
    int Resume(AtomPool pool) => 0;

    /// <summary>The number of atoms so far. Rounds that run elsewhere may keep theirs out of the pool.</summary>
    int CountAtoms(AtomPool pool) => pool.Atoms.Count;

    /// <summary>
    /// Adds one round's atoms to <paramref name="pool"/>. If it is cancelled, it adds those that it can vouch for,
    /// which respect every positive duple, and then throws.
    /// </summary>
    void Run(long seed, AtomPool pool, CancellationToken cancellation);

    /// <summary>Does the first of the next few rounds, or several if that is cheaper, and counts them.</summary>
    int RunSome(IReadOnlyList<long> seeds, AtomPool pool, CancellationToken cancellation)
    {
        Run(seeds[0], pool, cancellation);
        return 1;
    }
}
