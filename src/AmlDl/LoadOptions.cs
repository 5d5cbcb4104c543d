using AmlDl.Core.Embeddings;
using AmlDl.Language;

namespace AmlDl;

/// <summary>How to turn a file into an embedding.</summary>
public sealed record LoadOptions
{
    /// <summary>Values for the program's <c>PARAM</c> commands, as <c>--set</c> gives them.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// A call to make once an AML-DL file has run, such as <c>embedding(9)</c>, as <c>--call</c> gives it. The file's
    /// <c>__name__</c> is then not <c>'__main__'</c>.
    /// </summary>
    public string? Call { get; init; }

    /// <summary>Decides what <c>SOME</c> draws, and <c>random</c> until the program seeds it.</summary>
    public long Seed { get; init; }

    /// <summary>Bounds on the program and the embedding.</summary>
    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>Gets each line that the program prints.</summary>
    public Action<string>? Print { get; init; }

    /// <summary>Gets each warning.</summary>
    public Action<Diagnostic>? Warn { get; init; }

    /// <summary>Takes the duples of a program or a duples document as they come, in place of the embedding.</summary>
    internal DupleOutlet? Outlet { get; init; }

    /// <summary>Limits the time of a program's searches, and keeps what came of them.</summary>
    internal SearchLog? Searches { get; init; }

    internal void Report(IEnumerable<Diagnostic> warnings)
    {
        foreach (var warning in warnings)
        {
            Warn?.Invoke(warning);
        }
    }
}
