using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Core.Models.Storage;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Commands;

internal sealed class MergeCommand : CliCommand
{
    private readonly Argument<string[]> paths = new("MODEL")
    {
        Description = "Model files: all of embeddings, or all learned.",
        Arity = ArgumentArity.OneOrMore,
    };

    public MergeCommand(string name)
        : base(name, "Unite models that were built or learned apart.", "amldl merge a.amlm b.amlm -o both.amlm")
    {
        Arguments.Add(paths);
        AddOptions(Flags.Output, Flags.Json, Flags.Quiet, Flags.Strict);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = invocation.OutputPath ?? throw new InputException("found no -o MODEL to write the union to");
        var names = invocation.Texts(paths);
        var models = names.Select(name => ModelFile.Read(invocation.Input(name))).ToList();
        var warnings = new List<Diagnostic>();
        var union = Aml.Merge(models, names, warnings);
        invocation.Warn(warnings);
        invocation.Save(output, stream => ModelFile.Write(union, stream));
        if (output != "-")
        {
            Summarize(invocation, models, union, output);
        }

        return ExitCode.Yes;
    }

    private static void Summarize(Invocation invocation, List<Model> models, Model union, string output)
    {
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                json.WriteNumber("models", models.Count);
                json.WriteNumber("constants", union.ConstantCount);
                json.WriteNumber("atom_count", union.AtomCount);
            });
            return;
        }

        var parts = string.Join(" + ", models.Select(model => Phrase.Number(model.AtomCount)));
        invocation.Output.WriteLine(
            $"{Phrase.Printable(output)}: {Phrase.Count(union.AtomCount, "atom")}, from {parts}");
    }
}
