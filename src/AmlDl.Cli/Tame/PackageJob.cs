using System.CommandLine;
using System.Diagnostics;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Learning.Tables;
using AmlDl.Rules;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Inputs;
using AmlDl.Tame.Rules;

namespace AmlDl.Cli.Tame;

/// <summary>A loaded package, and the reading of <c>--data</c> that <c>run</c> and <c>check</c> share.</summary>
internal sealed class PackageJob
{
    private readonly TimeSpan readTime;

    public PackageJob(Invocation invocation, InputFile file)
    {
        var clock = Stopwatch.StartNew();
        Invocation = invocation;
        Rules = RuleSet.Load(file, invocation.Limits, invocation.Cancellation);
        readTime = clock.Elapsed;
        Warn(Rules.Warnings);
        Data = invocation.Text(TameKind.Data) is { } path ? invocation.Input(path) : null;
    }

    public Invocation Invocation { get; }

    public RuleSet Rules { get; }

    public InputFile? Data { get; }

    /// <summary>Where the extension does not tell, JSON is known by its opening brace.</summary>
    public bool DataIsTable => Data?.Extension switch
    {
        null or ".json" => false,
        "" or ".txt" => TextDecoding.BinaryKind(Data.Peek()) is not null
            || !TextDecoding.Decode(Data.Peek(), Data.Name).TrimStart().StartsWith('{'),
        _ => true,
    };

    public void Warn(IEnumerable<Diagnostic> warnings)
    {
        foreach (var warning in warnings)
        {
            Invocation.Warn(warning);
        }
    }

    /// <summary>Refuses flags that would have no effect beside <paramref name="chosen"/>.</summary>
    public void Refuse(string chosen, params Option[] others)
    {
        if (Array.Find(others, Invocation.Has) is { } given)
        {
            throw new InputException($"{given.Name} does not apply {chosen}");
        }
    }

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

    public (RuleEncoding Encoding, LoadedEmbedding Loaded) Encode()
    {
        var clock = Stopwatch.StartNew();
        var encoding = RuleEncoding.ForQuestions(Rules, Invocation.Limits);
        return (encoding, new LoadedEmbedding(encoding.WithQuestions, readTime, clock.Elapsed));
    }

    /// <summary>The input in JSON; without <c>--data</c>, the defaults.</summary>
    public Value[] ReadInput()
    {
        var warnings = new List<Diagnostic>();
        var input = Data is null
            ? Rules.Defaults()
            : new InputReader(Rules, warnings).ReadJson(SourceText.Load(Data, Invocation.Limits));
        Warn(warnings);
        return input;
    }

    /// <summary>Streams the table, calling <paramref name="handle"/> with each block and its number of rows.</summary>
    /// <returns>The time spent on evaluating.</returns>
    public TimeSpan ReadTable(Action<TableEvaluation, int> handle, Action? opened = null)
    {
        if (Data!.Extension is ".yaml" or ".yml")
        {
            throw new InputException("found YAML, wanted JSON or a table; see run --cases", new(Data.Name));
        }

        using var rows = new RowReader(Data, TableFlags.Read(Invocation));
        var warnings = new List<Diagnostic>();
        var table = new TableEvaluation(Rules, rows, warnings);
        Warn(warnings);
        opened?.Invoke();
        while (table.ReadBlock() is > 0 and var count)
        {
            Invocation.Cancellation.ThrowIfCancellationRequested();
            handle(table, count);
        }

        Warn(rows.Warnings);
        return table.EvaluationTime;
    }

    private List<IReadOnlyList<string>> Lists(Option option, int least, int most, string wanted) =>
    [
        .. Invocation.Texts(option).Select(text =>
            text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is var titles
            && titles.Length >= least && titles.Length <= most
                ? titles
                : throw Invocation.BadValue(option, text, wanted)),
    ];
}
