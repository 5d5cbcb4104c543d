namespace AmlDl;

/// <summary>
/// Where the heavy work runs: in this process, or on a cluster. The same input and seed give the same result on either.
/// </summary>
/// <example><code>
/// var result = Engine.Local.Check(Aml.Load("embedding.aml"));
/// </code></example>
public abstract class Engine : IDisposable
{
    // Only our own assemblies derive from it, so that a later release can add a method.
    private protected Engine()
    {
    }

    /// <summary>The engine that uses this process's cores. Any number of threads may call it at once.</summary>
    public static Engine Local { get; } = new LocalEngine();

    /// <summary>Finds every conflict of an embedding, and proves the first ones.</summary>
    public CheckResult Check(
        Embedding embedding,
        CheckOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(embedding);
        return RunCheck(embedding, options ?? new CheckOptions(), progress, cancellation);
    }

    /// <summary>
    /// Builds a model that satisfies every duple. When it is cancelled it does not throw, but gives the atoms so far.
    /// </summary>
    /// <exception cref="InputException">The embedding is inconsistent.</exception>
    /// <exception cref="LimitException">The freest model passes a limit.</exception>
    public ModelResult BuildModel(
        Embedding embedding,
        ModelOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(embedding);
        return RunModel(embedding, options ?? new ModelOptions(), progress, cancellation);
    }

    /// <summary>
    /// Trains a classifier for the table's target column. When it is cancelled it gives the classifier so far, if a
    /// round has finished.
    /// </summary>
    /// <exception cref="InputException">The table has no target, or fewer than two classes.</exception>
    public LearnResult Learn(
        Table table,
        LearnOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        return RunLearn(table, options ?? new LearnOptions(), progress, cancellation);
    }

    /// <summary>Closes a cluster's connection. The local engine holds nothing, and stays usable.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    private protected abstract CheckResult RunCheck(
        Embedding embedding, CheckOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation);

    private protected abstract ModelResult RunModel(
        Embedding embedding, ModelOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation);

    private protected abstract LearnResult RunLearn(
        Table table, LearnOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation);

    private protected virtual void Release()
    {
    }
}
