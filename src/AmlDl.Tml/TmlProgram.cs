using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tml;
using AmlDl.Tml.Evaluation;
using AmlDl.Tml.Grounding;
using AmlDl.Tml.Specialization;
using AmlDl.Tml.Syntax;

namespace AmlDl;

/// <summary>A TML program with its facts. One thread may use it and its results at a time.</summary>
/// <example><code>
/// var result = TmlProgram.Parse("e(1 2). e(2 3). far(?x ?z) :- e(?x ?y), e(?y ?z).").Run();
/// object[] pair = result.Facts("far")[0];   // 1L, 3L
/// </code></example>
public sealed class TmlProgram
{
    private IReadOnlyList<Diagnostic>? warnings;

    internal TmlProgram(ParsedProgram parsed, TmlOptions options)
    {
        Parsed = parsed;
        Options = options;
    }

    /// <summary>What may not mean what it seems to, such as a relation that is read but never defined.</summary>
    public IReadOnlyList<Diagnostic> Warnings => warnings ??= Parsed.Warnings();

    internal ParsedProgram Parsed { get; }

    internal TmlOptions Options { get; }

    internal bool Prints => Parsed.RulesAndPatterns.Any(rule => rule.Prints);

    internal RelationChoice AllRelations => new(Parsed.Relations);

    /// <summary>Reads a program from a file.</summary>
    /// <exception cref="InputException">The file cannot be read, or has errors of syntax.</exception>
    /// <exception cref="LimitException">The file is too large.</exception>
    public static TmlProgram Load(string path, TmlOptions? options = null, CancellationToken cancellation = default) =>
        Load(new InputFile(path), options ?? TmlOptions.Default, cancellation);

    /// <summary>Reads a program from its text, in either syntax.</summary>
    /// <exception cref="InputException">The text has errors of syntax.</exception>
    public static TmlProgram Parse(string text, TmlOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(new SourceText("<text>", text), options ?? TmlOptions.Default, cancellation);
    }

    /// <summary>Computes the fixed point, or finds why there is none.</summary>
    /// <exception cref="LimitException">The facts or the steps pass their limit.</exception>
    public TmlResult Run(IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Parsed, new Evaluator(Parsed, Options, cancellation) { Progress = progress }.Run());

    /// <summary>
    /// The embedding with a constant for each derivable fact, in which the closure of the constant <c>db</c> is the
    /// fixed point.
    /// </summary>
    /// <exception cref="InputException">The program negates, deletes or counts, or its run ends early.</exception>
    /// <exception cref="LimitException">The run or the embedding passes a limit.</exception>
    public Embedding Ground(IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Ground(outlet: null, progress, cancellation);

    /// <summary>The embedding; or with an outlet for its duples, its constants and origins alone.</summary>
    internal Embedding Ground(DupleOutlet? outlet, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Grounder.Ground(Parsed, Options, outlet, progress, cancellation);

    internal static TmlProgram Load(InputFile file, TmlOptions options, CancellationToken cancellation) =>
        Read(SourceText.Load(file, options.Limits), options, cancellation);

    /// <summary>The relations that the names mean: <c>e</c> at every arity, or <c>e/2</c>.</summary>
    /// <exception cref="InputException">A name means none.</exception>
    internal RelationChoice Choose(IEnumerable<string> names) =>
        new([.. Parsed.Relations.Intersect(names.SelectMany(Parsed.Find))]);

    /// <summary>Runs the program, and prints what each step changes in the relations that are shown.</summary>
    internal TmlResult Trace(TextWriter output, RelationChoice shown, CancellationToken cancellation)
    {
        var printer = new StepPrinter(output, Parsed.Values, shown.Relations.ToHashSet(), cancellation);
        return new TmlResult(Parsed, new Evaluator(Parsed, Options, cancellation).Trace(printer.Print));
    }

    /// <summary>Works in the facts that came beside the program, and the relations that are known.</summary>
    internal ResidualProgram Specialize(RelationChoice known, CancellationToken cancellation) =>
        new(new Residual(this, known.Relations, cancellation));

    private static TmlProgram Read(SourceText source, TmlOptions options, CancellationToken cancellation) =>
        new TmlReader(source, options, cancellation).Finish();
}
