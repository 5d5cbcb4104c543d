using System.CommandLine;
using AmlDl.Cli.Embeddings;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Frame;

/// <summary>
/// What <c>run</c>, <c>check</c> and <c>expand</c> do with one kind of file. A kind that can give an embedding gets
/// all three from <c>Load</c>, and <c>model</c> and <c>report</c> too.
/// </summary>
internal abstract class FileKind
{
    /// <summary>The extension without its dot, which is also the value of <c>--kind</c>.</summary>
    public abstract string Name { get; }

    /// <summary>What the help calls such files.</summary>
    public abstract string Title { get; }

    /// <summary>
    /// The flags of this kind for a command, beyond --json, --quiet, --seed, --threads and the limits. A flag that only
    /// other kinds list is refused. The same objects must be given each time.
    /// </summary>
    public abstract IEnumerable<Option> OptionsFor(string command);

    public abstract LoadedEmbedding Load(Invocation invocation, InputFile file);

    /// <summary>Loads a file for a cluster. A kind that can hands its duples to the outlet, and keeps none.</summary>
    public virtual LoadedEmbedding Load(Invocation invocation, InputFile file, DupleOutlet? outlet) =>
        Load(invocation, file);

    public virtual ExitCode Run(Invocation invocation, InputFile file) =>
        EmbeddingJobs.Run(invocation, outlet => Load(invocation, file, outlet), []);

    public virtual ExitCode Check(Invocation invocation, InputFile file) =>
        EmbeddingJobs.Check(invocation, outlet => Load(invocation, file, outlet));

    public virtual ExitCode Expand(Invocation invocation, InputFile file) =>
        EmbeddingJobs.Expand(invocation, Load(invocation, file).Embedding);
}
