using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Embeddings;

/// <summary>A duples document.</summary>
internal sealed class DuplesKind : FileKind
{
    public override string Name => "json";

    public override string Title => "duples documents";

    public override IEnumerable<Option> OptionsFor(string command) =>
        command is "run" or "check" ? EmbeddingJobs.Options : [];

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => Load(invocation, file, null);

    public override LoadedEmbedding Load(Invocation invocation, InputFile file, DupleOutlet? outlet)
    {
        var options = new LoadOptions { Limits = invocation.Limits, Warn = invocation.Warn, Outlet = outlet };
        return Aml.LoadDuples(file, options, invocation.Cancellation);
    }
}
