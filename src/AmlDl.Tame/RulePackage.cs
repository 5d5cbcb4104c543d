using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tame;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Inputs;
using AmlDl.Tame.Packages;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Versions;

namespace AmlDl;

/// <summary>A TAME package with its imports, ready to evaluate and to analyse. Threads may share it.</summary>
public sealed class RulePackage
{
    private readonly Limits limits;
    private readonly Dictionary<Classification, RuleClass> classOf;
    private readonly Lazy<RuleEncoding> forQuestions;
    private readonly Lazy<RuleEncoding> forData;

    private RulePackage(RuleSet rules, Limits limits)
    {
        Rules = rules;
        this.limits = limits;
        classOf = rules.Order.ToDictionary(named => named, named => new RuleClass(named));
        Classes = [.. rules.Classes.Select(ClassOf)];
        Terminators = [.. rules.Terminators.Select(ClassOf)];
        Inputs = [.. rules.Inputs.Select(input => new RuleParam(input, rules))];
        Params = [.. Inputs.Where(input => !input.IsCalculated)];
        Calculations = [.. rules.Calculations.Select(value => new RuleCalculation(value))];
        forQuestions = new(() => RuleEncoding.ForQuestions(rules, limits));
        forData = new(() => RuleEncoding.ForData(rules, limits));
    }

    /// <summary>The name of its file, as messages show it.</summary>
    internal string Name => Rules.Files.Root.Name;

    /// <summary>The classifications in the order written, those of imports first.</summary>
    internal IReadOnlyList<RuleClass> Classes { get; }

    /// <summary>The classifications that mark an input as invalid when they hold.</summary>
    internal IReadOnlyList<RuleClass> Terminators { get; }

    internal IReadOnlyList<RuleParam> Params { get; }

    /// <summary>The params, and the calculated values that matches read, which an input may give too.</summary>
    internal IReadOnlyList<RuleParam> Inputs { get; }

    /// <summary>The calculated values in the order written, those of imports first.</summary>
    internal IReadOnlyList<RuleCalculation> Calculations { get; }

    internal bool HasPremium => Rules.Final is not null;

    /// <summary>What was odd about the package, and what its templates warned of.</summary>
    public IReadOnlyList<Diagnostic> Warnings => Rules.Warnings;

    internal RuleSet Rules { get; }

    /// <summary>Reads a package, and the packages and tables that it imports.</summary>
    /// <param name="path">The package's XML file.</param>
    /// <param name="limits">Bounds on reading it, and on each later evaluation.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The package or one of its imports is not valid.</exception>
    /// <exception cref="LimitException">It is too large or deep, or its templates do not stop expanding.</exception>
    public static RulePackage Load(string path, Limits? limits = null, CancellationToken cancellation = default) =>
        Load(new InputFile(path), limits ?? Limits.Default, cancellation);

    /// <summary>Runs the classifications and calculations on one input.</summary>
    /// <param name="json">An object of params. Those that it leaves out take their defaults.</param>
    /// <exception cref="InputException">The input does not fit the params, or a calculation fails on it.</exception>
    /// <exception cref="LimitException">A calculation is too long or too deep.</exception>
    public RuleResult Evaluate(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return Evaluate(new SourceText("input", json));
    }

    /// <summary>Finds the classifications that never or always hold, the twins, and the idle matches.</summary>
    /// <param name="cancellation">Stops the check.</param>
    public RuleReport Check(CancellationToken cancellation = default) => Inquire(new(), cancellation).Check();

    /// <summary>Finds the classifications that differ from their namesakes in an older version.</summary>
    /// <param name="old">The older version.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <returns>A fault of the kind <c>changed</c>, with an input that shows it, for each that differs.</returns>
    public RuleReport CheckAgainst(RulePackage old, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(old);
        return Compare(old, new(), cancellation);
    }

    internal static RulePackage Load(InputFile file, Limits limits, CancellationToken cancellation = default) =>
        new(RuleSet.Load(file, limits, cancellation), limits);

    /// <summary>Loads what <see cref="ToSources"/> gave, without reading the disk.</summary>
    /// <param name="sources">The texts.</param>
    /// <param name="calculates">False for what release 0.1.0 stored, which took calculated values for params.</param>
    /// <param name="limits">Bounds on reading and evaluating.</param>
    internal static RulePackage Load(IReadOnlyList<PackageSource> sources, bool calculates, Limits limits) =>
        new(RuleSet.Load(new PackageFiles(sources) { Calculates = calculates }, limits), limits);

    /// <summary>The texts of the package and its imports, its own first.</summary>
    internal IReadOnlyList<PackageSource> ToSources() => Rules.Files.ToSources();

    /// <summary>Its definitions as duples, with the questions whether each class can hold and can fail.</summary>
    /// <param name="outlet">Takes the duples, and then the embedding has only their constants and origins.</param>
    internal Embedding ToEmbedding(DupleOutlet? outlet = null) =>
        (outlet is null ? forQuestions.Value : RuleEncoding.ForQuestions(Rules, limits, outlet)).WithQuestions;

    /// <summary>Evaluates an input in JSON; without one, the defaults.</summary>
    internal RuleResult Evaluate(SourceText? json)
    {
        var warnings = new List<Diagnostic>();
        var inputs = json is null ? Rules.Defaults() : new InputReader(Rules, warnings).ReadJson(json);
        return new RuleResult(this, new Evaluator(Rules, inputs)) { Warnings = warnings };
    }

    internal RuleReport Compare(RulePackage old, AnalysisOptions options, CancellationToken cancellation) =>
        RuleReport.Of(this, new VersionCheck(Rules, old.Rules, options, cancellation).Check());

    /// <summary>Runs a file in TAME's test-case format.</summary>
    internal IReadOnlyList<CaseResult> RunCases(
        SourceText cases, List<Diagnostic> warnings, CancellationToken cancellation) =>
        new TestCases(Rules, warnings).Run(cases, cancellation);

    /// <summary>Starts to ask what holds of the rules on every input.</summary>
    internal RuleInquiry Inquire(AnalysisOptions options, CancellationToken cancellation) =>
        new(this, new RuleAnalysis(forQuestions.Value, options, cancellation));

    /// <summary>Something that says why given inputs are not valid, for one thread.</summary>
    internal InputAudit StartAudit(CancellationToken cancellation) =>
        new(this, new InputCheck(forData.Value, cancellation));

    /// <summary>The inputs that classifications depend on, when some calculated values are given.</summary>
    internal IEnumerable<RuleParam> UsedInputs(Func<RuleParam, bool> isGiven)
    {
        var given = Inputs.Where(input => input.IsCalculated && isGiven(input)).Select(input => input.Inner).ToList();
        var read = RuleSet.Below(
            Rules.Order, operand => given.Exists(input => input == operand || input.Source == operand));
        return Inputs.Where(input => input.IsCalculated ? given.Contains(input.Inner) : read.Contains(input.Inner));
    }

    /// <summary>The classifications that depend on a param, through any others and any calculations.</summary>
    internal IReadOnlySet<RuleClass> Reading(RuleParam param) =>
        Rules.Above([param.Inner]).OfType<Classification>().Select(ClassOf).ToHashSet();

    /// <summary>How each classification and group is defined, each after those that it reads.</summary>
    internal IEnumerable<RuleDefinition> Definitions() => Rules.Order.Select(named => RuleDefinition.Of(named, this));

    internal RuleClass ClassOf(Classification classification) => classOf[classification];
}
