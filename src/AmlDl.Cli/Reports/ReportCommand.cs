using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Cli.Tame;
using AmlDl.Core.Documents;
using AmlDl.Core.Files;
using AmlDl.Core.Models.Storage;
using AmlDl.Core.Text;
using AmlDl.Reports;

namespace AmlDl.Cli.Reports;

/// <summary>Writes a page on a file. It succeeds when the page is written, whatever verdict the page holds.</summary>
internal sealed class ReportCommand(string name) : FileCommand(
    name,
    "Write one self-contained HTML page on an embedding, a rule package or a model.",
    [
        "amldl report programs/inconsistent.aml -o conflicts.html",
        "amldl report programs/tame/flawed.xml --disjoint refer,decline -o rules.html",
        "amldl report iris.amlm --claim 'setosa if petal length < 2' -o iris.html",
    ],
    [
        Flags.Output, Listed, Flags.Explain, Flags.Json, .. Questions.Options,
        .. EngineChoice.Options.Except([EngineChoice.Detach]),
    ])
{
    private static readonly Option<string> Listed =
        Flags.Value("--list", "N|all", "Put up to N duples or atoms in the page's list (default 50000).");

    public override IEnumerable<FlagGroup> Groups => [.. base.Groups, new("For learned models", Questions.Options)];

    protected override FlagGroup Common => FlagGroup.Common(Flags.Output, Listed, Flags.Explain, Flags.Json);

    public override ExitCode Run(Invocation invocation)
    {
        var file = OpenInput(invocation);
        var path = PathFor(invocation, file);
        var isModel = !invocation.Has(Flags.Kind) && (file.Extension == ".amlm" || ModelFile.HasSignature(file.Peek()));
        return isModel
            ? Save(invocation, OfModel(invocation, file), path)
            : Run(invocation, KindOf(invocation, file), file);
    }

    protected override ExitCode Run(Invocation invocation, FileKind kind, InputFile file)
    {
        invocation.Refuse($"to 'report' on a .{kind.Name} file", Questions.Options);
        var page = kind is TameKind ? OfPackage(invocation, file) : OfEmbedding(invocation, kind, file);
        return Save(invocation, page, invocation.Text(Flags.Output)!);
    }

    private static string PathFor(Invocation invocation, InputFile file) => invocation.OutputPathBeside(file) switch
    {
        null => throw new InputException("found no -o, wanted -o PAGE.html, or -o - for standard output"),
        "-" when invocation.Json =>
            throw new InputException("--json does not apply when the page goes to standard output"),
        var path => path,
    };

    private static int MostListed(Invocation invocation) => invocation.CountOrAll(Listed) ?? Report.UsualListLength;

    private static Report OfEmbedding(Invocation invocation, FileKind kind, InputFile file)
    {
        var mostListed = MostListed(invocation);
        var embedding = kind.Load(invocation, file).Embedding;
        using var engine = EngineChoice.Open(invocation);
        var check = EmbeddingJobs.FindConflicts(invocation, engine, embedding);
        return invocation.WithProgress(
            progress => Report.OfEmbedding(file.Name, embedding, check, mostListed, progress, invocation.Cancellation));
    }

    private static Report OfPackage(Invocation invocation, InputFile file)
    {
        invocation.Refuse("to 'report' on a .xml file", [Listed, .. EngineChoice.Options]);
        var job = new PackageJob(invocation, file);
        var options = job.ReadQuestions();
        return invocation.WithProgress(progress =>
            Report.OfPackage(job.Package, options with { Progress = progress }, invocation.Cancellation));
    }

    private static Report OfModel(Invocation invocation, InputFile file)
    {
        var ofKinds = Catalogue.Kinds.SelectMany(kind => kind.OptionsFor("report"));
        invocation.Refuse("to 'report' on a model file", [Flags.Explain, .. EngineChoice.Options, .. ofKinds]);
        var model = ModelFile.Read(file);
        if (!Classifier.IsIn(model))
        {
            invocation.Refuse("to 'report' on the model of an embedding", Questions.Options);
            return Report.OfModel(file.Name, model, MostListed(invocation));
        }

        var classifier = Aml.ClassifierOf(model, file.Name);
        return Report.OfClassifier(file.Name, classifier, Questions.Ask(invocation, classifier));
    }

    private static ExitCode Save(Invocation invocation, Report page, string path)
    {
        invocation.Cancellation.ThrowIfCancellationRequested();
        invocation.Save(path, page.WriteTo);
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                json.WriteString("page", path);
                json.WriteString("kind", page.Kind);
                json.WriteString("verdict", page.Verdict);
                json.WriteStrings("left_out", page.LeftOut);
            });
        }
        else if (path != "-")
        {
            invocation.Output.WriteLine(Phrase.Printable($"wrote {path} ({page.Kind}, {page.Verdict})"));
        }

        return ExitCode.Yes;
    }
}
