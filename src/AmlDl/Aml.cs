using System.Diagnostics;
using System.Text;
using AmlDl.Core.Documents;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Solving;
using AmlDl.Core.Text;
using AmlDl.Language;
using AmlDl.Learning;
using AmlDl.Rules;

namespace AmlDl;

/// <summary>Reads and writes embeddings, and reads classifiers.</summary>
public static class Aml
{
    /// <summary>
    /// Loads an embedding by its file's extension: AML-DL (<c>.aml</c> or <c>.py</c>), a duples document
    /// (<c>.json</c>), a TAME package (<c>.xml</c>) or a TML program without negation (<c>.tml</c>). Any of them may be
    /// gzipped.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or has errors.</exception>
    /// <exception cref="LimitException">It passes a limit.</exception>
    public static Embedding Load(string path, LoadOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new LoadOptions();
        var file = new InputFile(path);
        var kind = KindOf(file);
        if (kind != "aml" && options.Parameters.Count > 0)
        {
            throw new InputException($"found parameters for a .{kind} file, which has none", new SourceLocation(path));
        }

        if (kind != "aml" && options.Call is not null)
        {
            throw new InputException($"found a call for a .{kind} file, which takes none", new SourceLocation(path));
        }

        return kind switch
        {
            "aml" => LoadProgram(file, options, cancellation).Embedding,
            "json" => LoadDuples(file, options, cancellation).Embedding,
            "xml" => ExpandPackage(file, options, cancellation),
            "tml" => Ground(file, options, cancellation),
            _ => throw new InputException(
                $"found a .{kind} file, wanted one of .aml, .json, .xml, .tml", new SourceLocation(path)),
        };
    }

    /// <summary>Expands an AML-DL program given as text. Its paths are relative to the current folder.</summary>
    /// <exception cref="InputException">The program has errors.</exception>
    /// <exception cref="LimitException">It passes a limit.</exception>
    public static Embedding Parse(
        string program, LoadOptions? options = null, CancellationToken cancellation = default) =>
        Expand(new SourceText("<text>", program), path: null, options ?? new LoadOptions(), cancellation);

    /// <summary>Writes a duples document if the path ends in <c>.json</c>, and otherwise flat AML-DL.</summary>
    /// <exception cref="UnavailableException">The file could not be written. An older one is untouched.</exception>
    public static void Save(this Embedding embedding, string path) =>
        AtomicFile.Write(path, stream => Write(embedding, stream, asJson: new InputFile(path).Extension == ".json"));

    /// <summary>Reads a model file that holds a classifier, with the rules that it must obey.</summary>
    /// <exception cref="InputException">It is missing, damaged, of another kind or of a newer version.</exception>
    public static Classifier LoadClassifier(string path) => LoadClassifier(new InputFile(path));

    /// <summary>Proves claims about what a model does on every row, or finds rows on which they fail.</summary>
    /// <exception cref="InputException">
    /// A question cannot be read, does not fit the model, or is about no row.
    /// </exception>
    public static IReadOnlyList<ClaimResult> Verify(
        this Classifier classifier, VerifyOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(classifier);
        ArgumentNullException.ThrowIfNull(options);
        return Verify(classifier, options, Limits.Default, progress: null, cancellation);
    }

    internal static ClaimResult[] Verify(
        Classifier classifier,
        VerifyOptions options,
        Limits limits,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        if (options.Rules.Count > 0 && classifier.Task == LearnTask.Regression)
        {
            throw new InputException($"rules are about classes, and '{classifier.Target}' is a number");
        }

        var warnings = new List<Diagnostic>();
        var (columns, target, classes) = (classifier.ColumnNames, classifier.Target, classifier.Classes);
        IRowRules Load(string path) => RowRules.Load(path, columns, target, classes, limits, warnings);
        var rules = options.Rules.Select(path => (path, Load(path))).ToList();
        warnings.ForEach(warning => options.Warn?.Invoke(warning));
        return new Verifier(classifier, options).Run(rules, progress, cancellation);
    }

    internal static Classifier LoadClassifier(InputFile file) => Classifier.Load(file, RowRules.FromBytes);

    /// <summary>Reads back the rules that a classifier carries.</summary>
    internal static IRowRules ReadRules(byte[] bytes) => RowRules.FromBytes(bytes);

    internal static Classifier ClassifierOf(Model model, string file) =>
        Classifier.FromModel(model, file, RowRules.FromBytes);

    /// <summary>Reads TAME or AML-DL rules for a classifier that learns from <paramref name="table"/>.</summary>
    /// <exception cref="InputException">The file is not valid, or does not fit the table.</exception>
    internal static IRowRules LoadRules(string path, Table table, Limits limits, List<Diagnostic> warnings) =>
        RowRules.Load(path, table.ColumnNames, table.Labels!.Name, table.Labels.Categories, limits, warnings);

    /// <summary>Unites models of embeddings, or classifiers. <paramref name="files"/> names them in messages.</summary>
    /// <exception cref="InputException">They are of both kinds, or do not fit together.</exception>
    internal static Model Merge(List<Model> models, IReadOnlyList<string> files, List<Diagnostic> warnings)
    {
        static string KindOf(Model model) => Classifier.IsIn(model) ? "a classifier" : "a model of an embedding";
        if (models.FindIndex(model => KindOf(model) != KindOf(models[0])) is var other and >= 0)
        {
            var message = $"found {KindOf(models[other])}, wanted {KindOf(models[0])} like {files[0]}";
            throw new InputException(message, new SourceLocation(files[other]));
        }

        if (!Classifier.IsIn(models[0]))
        {
            return Model.Merge(models);
        }

        var parts = models.Zip(files, ClassifierOf).ToList();
        var union = Classifier.Merge(parts);
        warnings.AddRange(union.DoubtsAsUnionOf(parts));
        return union.ToModel();
    }

    /// <summary>
    /// The extension without its dot, under its usual name; or, where there is none, a guess from how the file starts.
    /// </summary>
    internal static string KindOf(InputFile file)
    {
        if (file.Extension.Length > 0)
        {
            return file.Extension switch { ".py" => "aml", ".dimacs" => "cnf", var other => other[1..] };
        }

        return TextDecoding.Decode(file.Peek(), file.Name).TrimStart() switch
        {
            ['{', ..] => "json",
            ['<', ..] => "xml",
            ['c' or 'p', ..] and var start when DimacsReader.Recognizes(start) => "cnf",
            _ => "aml",
        };
    }

    internal static LoadedEmbedding LoadProgram(InputFile file, LoadOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var source = SourceText.Load(file, options.Limits);
        var readTime = clock.Elapsed;
        var embedding = Expand(source, file.Path, options, cancellation);
        return new LoadedEmbedding(embedding, readTime, clock.Elapsed - readTime);
    }

    internal static LoadedEmbedding LoadDuples(InputFile file, LoadOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var embedding = DuplesReader.Read(file, options.Limits, options.Warn, cancellation, options.Outlet);
        options.Report(embedding.ConstantCount == 0
            ? [Diagnostic.Warning("the embedding is empty, so there is nothing to check", new(file.Name))]
            : UnusedConstants.Warnings(embedding, file.Name, options.Outlet));
        return new LoadedEmbedding(embedding, clock.Elapsed, TimeSpan.Zero);
    }

    internal static void Write(Embedding embedding, Stream stream, bool asJson)
    {
        if (asJson)
        {
            DuplesWriter.Write(embedding, stream);
            return;
        }

        using var writer =
            new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        FlatWriter.Write(embedding, writer);
    }

    private static Embedding Expand(
        SourceText source, string? path, LoadOptions options, CancellationToken cancellation)
    {
        var settings = new ExpansionSettings
        {
            Path = path,
            Parameters = options.Parameters,
            Call = options.Call,
            Seed = options.Seed,
            Limits = options.Limits,
            Print = options.Print,
            Outlet = options.Outlet,
            Searches = options.Searches,
            DataFiles = new DataFiles(options, cancellation),
        };
        var expansion = Expander.Expand(source, settings, cancellation);
        options.Report(expansion.Warnings);
        if (expansion.Embedding.ConstantCount == 0)
        {
            var message = string.IsNullOrWhiteSpace(source.Text)
                ? "the file is empty"
                : "the embedding is empty, so there is nothing to check; declare constants with C, and state duples "
                    + "with INC and EXC";
            options.Report([Diagnostic.Warning(message, new SourceLocation(source.Name))]);
        }

        options.Report(
            UnusedConstants.Warnings(expansion.Embedding, source.Name, options.Outlet, expansion.IsSearched));
        return expansion.Embedding;
    }

    private static Embedding ExpandPackage(InputFile file, LoadOptions options, CancellationToken cancellation)
    {
        var package = RulePackage.Load(file, options.Limits, cancellation);
        options.Report(package.Warnings);
        return package.ToEmbedding();
    }

    private static Embedding Ground(InputFile file, LoadOptions options, CancellationToken cancellation)
    {
        var program = TmlProgram.Load(file, new TmlOptions { Limits = options.Limits }, cancellation);
        options.Report(program.Warnings);
        return program.Ground(progress: null, cancellation);
    }
}
