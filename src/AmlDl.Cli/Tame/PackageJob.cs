using System.CommandLine;
using System.Diagnostics;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tame;

namespace AmlDl.Cli.Tame;

/// <summary>A loaded package, and the reading of <c>--data</c> that <c>run</c> and <c>check</c> share.</summary>
internal sealed class PackageJob
{
    private readonly TimeSpan readTime;

    public PackageJob(Invocation invocation, InputFile file)
    {
        var clock = Stopwatch.StartNew();
        Invocation = invocation;
        Package = RulePackage.Load(file, invocation.Limits, invocation.Cancellation);
        readTime = clock.Elapsed;
        invocation.Warn(Package.Warnings);
        Data = invocation.Text(TameKind.Data) is { } path ? invocation.Input(path) : null;
    }

    public Invocation Invocation { get; }

    public RulePackage Package { get; }

    public InputFile? Data { get; }

    public bool DataIsTable => Data is not null && RuleTable.IsTable(Data);

    /// <summary>The questions that the flags ask of the rules, and how hard to try.</summary>
    public AnalysisOptions ReadQuestions()
    {
        var pairs = Lists(TameKind.Implies, 2, 2, "two classifications, as a,b");
        return new AnalysisOptions
        {
            Disjoint = Lists(TameKind.Disjoint, 2, int.MaxValue, "two classifications or more, as a,b"),
            Cover = Lists(TameKind.Cover, 1, int.MaxValue, "classifications, as a,b"),
            Implies = [.. pairs.Select(pair => (pair[0], pair[1]))],
            Explain = Invocation.Explain,
            Seed = Invocation.Seed,
            MaxConflicts = Invocation.Whole(TameKind.MaxConflicts, 0, long.MaxValue) ?? AnalysisOptions.UsualConflicts,
        };
    }

    public LoadedEmbedding Expand(DupleOutlet? outlet = null)
    {
        var clock = Stopwatch.StartNew();
        return new LoadedEmbedding(Package.ToEmbedding(outlet), readTime, clock.Elapsed);
    }

    /// <summary>Evaluates the input in JSON; without <c>--data</c>, the defaults.</summary>
    public RuleResult Evaluate()
    {
        var result = Package.Evaluate(Data is null ? null : SourceText.Load(Data, Invocation.Limits));
        Invocation.Warn(result.Warnings);
        return result;
    }

    public RuleTable OpenTable() =>
        new(Package, Data!, TableFlags.Read(Invocation), Invocation.Warn, Invocation.Cancellation);

    private List<IReadOnlyList<string>> Lists(Option option, int least, int most, string wanted) =>
    [
        .. Invocation.Texts(option).Select(text =>
            text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is var titles
            && titles.Length >= least && titles.Length <= most
                ? titles
                : throw Invocation.BadValue(option, text, wanted)),
    ];
}
