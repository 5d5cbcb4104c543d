using System.CommandLine;
using System.Runtime.CompilerServices;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Models;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Embeddings;

/// <summary>The jobs that are the same for an embedding from any kind of file.</summary>
internal static class EmbeddingJobs
{
    /// <summary>The flags that <see cref="Run"/> and <see cref="Check"/> read.</summary>
    public static IReadOnlyList<Option> Options { get; } = [Flags.Explain, .. EngineChoice.Options];

    /// <summary>Checks, and grows a model if there is one. In JSON, <paramref name="printed"/> is the output.</summary>
    public static ExitCode Run(
        Invocation invocation,
        Func<DupleOutlet?, LoadedEmbedding> load,
        IReadOnlyList<string> printed,
        CancellationToken? halt = null)
    {
        var options = new ModelOptions { Seed = invocation.Seed, Threads = invocation.Threads };
        if (EngineChoice.IsCluster(invocation))
        {
            return ClusterRun.Solve(invocation, "run", load, options, printed);
        }

        var loaded = load(null);
        var (check, model) = CheckAndModel(invocation, loaded.Embedding, options, halt);
        (halt ?? invocation.Cancellation).ThrowIfCancellationRequested();
        return ShowRun(invocation, CheckedInput.Of(loaded), check!, model?.Model.AtomCount ?? 0, printed);
    }

    public static ExitCode ShowRun(
        Invocation invocation, CheckedInput input, CheckResult check, int atomCount, IReadOnlyList<string> printed)
    {
        invocation.Answer = check.IsConsistent ? ExitCode.Yes : ExitCode.No;
        if (invocation.Json)
        {
            WriteJson(invocation, input, check, atomCount, printed);
            return invocation.Answer;
        }

        if (check.IsConsistent && invocation.Searches is { EndsInNone: true })
        {
            // The usual words would read as success.
            invocation.Output.WriteLine($"no conflict before any pick: {CheckReport.Counts(input.Duples)}");
        }
        else
        {
            CheckReport.WriteText(invocation, input.Duples, check);
            if (check.IsConsistent)
            {
                invocation.Output.WriteLine($"model: {Phrase.Count(atomCount, "atom")}, satisfying every duple");
            }
        }

        foreach (var optimum in invocation.Searches?.AboutOptima() ?? [])
        {
            invocation.Output.WriteLine(optimum);
        }

        if (invocation.Searches?.AboutNone(invocation.Terminal.Verdict("no solution", isGood: false)) is { } line)
        {
            invocation.Output.WriteLine(line);
        }

        return invocation.Answer;
    }

    public static ExitCode Check(Invocation invocation, Func<DupleOutlet?, LoadedEmbedding> load)
    {
        if (EngineChoice.IsCluster(invocation))
        {
            return ClusterRun.Solve(invocation, "check", load, model: null, printed: []);
        }

        var loaded = load(null);
        var result = FindConflicts(invocation, Engine.Local, loaded.Embedding);
        return CheckReport.Show(invocation, CheckedInput.Of(loaded), result);
    }

    public static ExitCode Expand(Invocation invocation, Embedding embedding)
    {
        var path = invocation.Text(Flags.Output) ?? "-";
        var asJson = invocation.Json || new InputFile(path).Extension == ".json";
        invocation.Save(path, stream => Aml.Write(embedding, stream, asJson));
        return ExitCode.Yes;
    }

    public static CheckResult FindConflicts(Invocation invocation, Engine engine, Embedding embedding)
    {
        var options = CheckOptionsOf(invocation);
        return invocation.WithProgress(progress => engine.Check(embedding, options, progress, invocation.Cancellation));
    }

    public static CheckedModel CheckAndModel(
        Invocation invocation, Embedding embedding, ModelOptions options, CancellationToken? halt = null)
    {
        var checking = CheckOptionsOf(invocation);
        return invocation.WithProgress(
            progress => CheckedModel.Of(embedding, checking, options, progress, halt ?? invocation.Cancellation));
    }

    private static CheckOptions CheckOptionsOf(Invocation invocation) =>
        new() { Explain = invocation.Explain, Threads = invocation.Threads };

    // Apart, so that a run that writes text does not load the JSON library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteJson(
        Invocation invocation, CheckedInput input, CheckResult check, int atomCount, IReadOnlyList<string> lines) =>
        invocation.WriteJson(json =>
        {
            CheckReport.WriteFields(json, input, check);
            json.WriteNumber("atom_count", atomCount);
            json.WriteStrings("output", lines);
            invocation.Searches?.WriteFields(json);
        });
}
