using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Core.Files;
using AmlDl.Core.Models.Storage;

namespace AmlDl.Cli.Commands;

internal sealed class ModelCommand(string name) : FileCommand(
    name,
    "Build the atoms of a model of an embedding.",
    ["amldl model programs/embedding.aml --method full", "amldl model big.aml --time 60 --from old.amlm -o new.amlm"],
    [
        Method, Flags.Rounds, Flags.Time, Flags.From, Flags.Output, Flags.Atoms, Flags.Json, Flags.Explain,
        .. EngineChoice.Options, Flags.MaxAtoms,
    ])
{
    private static readonly Option<string> Method =
        Flags.Value("--method", "grow|sparse|full", "Grow atoms (the default), or use sparse or full crossing.");

    protected override FlagGroup Common =>
        FlagGroup.Common(Flags.Output, Method, Flags.Atoms, Flags.Rounds, Flags.Time, Flags.From, Flags.Json);

    protected override ExitCode Run(Invocation invocation, FileKind kind, InputFile file)
    {
        var options = ReadOptions(invocation);
        var shown = ModelReport.Shown(invocation);
        var path = invocation.OutputPath;
        if (EngineChoice.IsCluster(invocation))
        {
            return ClusterRun.Solve(invocation, Name, outlet => kind.Load(invocation, file, outlet), options, []);
        }

        var loaded = kind.Load(invocation, file);
        var (check, model) = EmbeddingJobs.CheckAndModel(invocation, loaded.Embedding, options);
        return model is null
            ? CheckReport.Show(invocation, CheckedInput.Of(loaded), check!)
            : ModelReport.SaveAndShow(invocation, model, options.Method, path, shown);
    }

    private static ModelOptions ReadOptions(Invocation invocation)
    {
        var method = invocation.Word(Method, "grow", "sparse", "full") switch
        {
            "grow" => ModelMethod.Grow,
            "sparse" => ModelMethod.Sparse,
            _ => ModelMethod.Full,
        };
        if (method == ModelMethod.Full && invocation.Has(Flags.Rounds))
        {
            throw new InputException("--rounds does not apply to --method full, which has one result");
        }

        return new ModelOptions
        {
            Method = method,
            Rounds = invocation.Rounds,
            Time = invocation.Time,
            From = invocation.Text(Flags.From) is { } from ? ModelFile.Read(invocation.Input(from)) : null,
            Seed = invocation.Seed,
            Threads = invocation.Threads,
            Limits = invocation.Limits,
        };
    }
}
