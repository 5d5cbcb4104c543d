using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Embeddings;

/// <summary>The jobs that are the same for an embedding from any kind of file.</summary>
internal static class EmbeddingJobs
{
    /// <summary>The flags that <see cref="Run"/> and <see cref="Check"/> read.</summary>
    public static IReadOnlyList<Option> Options { get; } = [Flags.Explain, .. EngineChoice.Options];

    /// <summary>Checks, and grows a model if there is one. In JSON, <paramref name="printed"/> is the output.</summary>
    public static ExitCode Run(Invocation invocation, LoadedEmbedding loaded, IReadOnlyList<string> printed)
    {
        using var engine = EngineChoice.Open(invocation);
        var check = FindConflicts(invocation, engine, loaded.Embedding);
        var atomCount = check.IsConsistent ? GrowModel(invocation, engine, loaded.Embedding).AtomCount : 0;
        invocation.Answer = check.IsConsistent ? ExitCode.Yes : ExitCode.No;
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                CheckReport.WriteFields(json, loaded, check);
                json.WriteNumber("atom_count", atomCount);
                json.WriteStrings("output", printed);
            });
            return invocation.Answer;
        }

        CheckReport.WriteText(invocation, loaded.Embedding, check);
        if (check.IsConsistent)
        {
            invocation.Output.WriteLine($"model: {Phrase.Count(atomCount, "atom")}, satisfying every duple");
        }

        return invocation.Answer;
    }

    public static ExitCode Check(Invocation invocation, LoadedEmbedding loaded)
    {
        using var engine = EngineChoice.Open(invocation);
        return CheckReport.Show(invocation, loaded, FindConflicts(invocation, engine, loaded.Embedding));
    }

    public static ExitCode Expand(Invocation invocation, Embedding embedding)
    {
        invocation.Save(invocation.Text(Flags.Output) ?? "-", stream => Aml.Write(embedding, stream, invocation.Json));
        return ExitCode.Yes;
    }

    public static CheckResult FindConflicts(Invocation invocation, Engine engine, Embedding embedding)
    {
        var options = new CheckOptions { Explain = invocation.Explain, Threads = invocation.Threads };
        return invocation.WithProgress(progress => engine.Check(embedding, options, progress, invocation.Cancellation));
    }

    private static Model GrowModel(Invocation invocation, Engine engine, Embedding embedding)
    {
        var options = new ModelOptions { Seed = invocation.Seed, Threads = invocation.Threads };
        var result = invocation.WithProgress(
            progress => engine.BuildModel(embedding, options, progress, invocation.Cancellation));
        invocation.Cancellation.ThrowIfCancellationRequested();
        return result.Model;
    }
}
