using System.CommandLine;
using System.Diagnostics;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;
using AmlDl.Learning;

namespace AmlDl.Cli.Learning;

/// <summary>One run of <c>learn</c>. Whatever can be wrong with the input is found before training starts.</summary>
internal sealed class LearnJob(Invocation invocation)
{
    private readonly int? folds = invocation.Count(LearnCommand.Folds, least: 2);

    private readonly int partitions =
        invocation.Count(EngineChoice.Partitions, least: 1, PartDealer.MostParts) ?? 1;

    private CancellationToken Cancellation => invocation.Cancellation;

    public ExitCode Run()
    {
        RefuseClashingFlags();
        LearnEnding.ShownAtoms(invocation);
        var path = invocation.OutputPath;
        var clock = Stopwatch.StartNew();
        var options = ReadOptions();
        var isCluster = EngineChoice.IsCluster(invocation, partitionsLocally: true);
        if (partitions > 1)
        {
            return isCluster
                ? ClusterRun.LearnInParts(invocation, take => Deal(options, take))
                : RunInParts(options, path, clock);
        }

        var table = ReadTable(options.From);
        options = options with { Rules = ReadRules(options.InputsOf(table)) };
        var validation = folds is null ? null : new CrossValidation(table, folds.Value, options);
        var test = ReadTest(table, options);
        var read = clock.Elapsed;
        if (folds is null && isCluster)
        {
            return ClusterRun.Learn(invocation, table, test, options, read);
        }

        using var engine = isCluster ? EngineChoice.Open(invocation) : Engine.Local;
        var result = Learn(engine, table, options);
        var ending = new LearnEnding(invocation, result, table, path) { Read = read, Train = clock.Elapsed - read };
        if (validation is null)
        {
            return ending.SaveAndShow(test);
        }

        // Fewer rows must not turn classes into a measurement.
        options = options with { Task = result.Classifier.Task };
        Classifier LearnFold(Table rows) => Learn(engine, rows, options).Classifier;
        return ending.SaveAndShow(
            $"rows in {folds}-fold cross-validation",
            () => validation.Run(result.Classifier, LearnFold, options.Threads, Cancellation));
    }

    private ExitCode RunInParts(LearnOptions options, string? path, Stopwatch clock)
    {
        using var parts = new LocalParts(Aml.ReadRules, options.Threads);
        using var table = Deal(options, parts.Add);
        var (header, test, read) = (table.Header, table.Test, clock.Elapsed);
        var plan = PartTraining.Plan(header, table.Options);
        var result = invocation.WithProgress(progress => Training(progress).Learn(plan, atOnce: 1, Cancellation));
        var ending = new LearnEnding(invocation, result, Measure, path) { Read = read, Train = clock.Elapsed - read };
        return ending.SaveAndShow("test rows", () => test?.Score(result.Classifier, options.Threads, Cancellation));

        PartTraining Training(IProgress<WorkProgress>? progress) =>
            new(header, (request, stop) => parts.Ask(header, request, progress, stop), Aml.ReadRules);

        TrainingFit Measure(int shown) =>
            invocation.WithProgress(progress => Training(progress).Measure(result.Classifier, shown, Cancellation));
    }

    private void RefuseClashingFlags()
    {
        if (partitions > 1)
        {
            invocation.Refuse(
                "with --partitions: it needs the whole table",
                LearnCommand.Folds,
                LearnCommand.Exact,
                LearnCommand.Size,
                LearnCommand.Weight,
                LearnCommand.Balance,
                LearnCommand.Group);
        }

        var hasTest = invocation.Has(LearnCommand.Test);
        var fault = hasTest && folds is not null ? "--folds is for when there is no --test; give one of them"
            : invocation.Has(LearnCommand.TestLabels) && !hasTest ? "--test-labels goes with --test IMAGES"
            : invocation.Has(LearnCommand.Conditions) && !invocation.Has(LearnCommand.Size)
                ? "--conditions goes with --size"
            : invocation.Text(LearnCommand.Data) == "-" && invocation.Text(LearnCommand.Test) == "-"
                ? "standard input can hold DATA or --test, not both"
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private LearnOptions ReadOptions() => new()
    {
        Seed = invocation.Seed,
        Threads = invocation.Threads,
        Rounds = invocation.Rounds,
        Time = invocation.Time,
        From = invocation.Text(Flags.From) is { } from ? Aml.LoadClassifier(invocation.Input(from)) : null,
        Exact = invocation.Has(LearnCommand.Exact),
        ComparesColumns = !invocation.Has(LearnCommand.SingleColumns),
        Task = invocation.Has(LearnCommand.Task)
            ? Enum.Parse<LearnTask>(invocation.Word(LearnCommand.Task, "classification", "regression"), true)
            : null,
        Size = ReadSize(),
        Conditions = invocation.Count(LearnCommand.Conditions, least: 1, OptionReview.MostCardConditions)
            ?? new LearnOptions().Conditions,
        Weight = invocation.Text(LearnCommand.Weight),
        Balance = invocation.Has(LearnCommand.Balance),
        Group = invocation.Text(LearnCommand.Group),
        Increasing = invocation.Texts(LearnCommand.Increasing),
        Decreasing = invocation.Texts(LearnCommand.Decreasing),
    };

    private int? ReadSize() => invocation.Text(LearnCommand.Size) switch
    {
        null => null,
        "auto" => LearnOptions.AutoSize,
        var text when int.TryParse(text, out var size) && size is >= 1 and <= OptionReview.MostCardAtoms => size,
        var text => throw Invocation.BadValue(
            LearnCommand.Size, text, $"auto, or a whole number from 1 to {OptionReview.MostCardAtoms}"),
    };

    private TableOptions DataOptions(Classifier? earlier)
    {
        var options = Learner.ReadingLike(earlier, TableFlags.Read(invocation));
        string[] Named(Option<string> flag) => invocation.Text(flag) is { } name ? [name] : [];
        var (weight, group) = (Named(LearnCommand.Weight), Named(LearnCommand.Group));
        var chosen = invocation.Texts(LearnCommand.Columns);
        var target = options.Target ?? earlier?.Target;
        if (weight.Concat(group).Contains(target, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"the target '{target}' cannot also weigh or group the rows");
        }

        return options with
        {
            Target = target,
            Columns = chosen is [] ? [] : [.. chosen, .. weight, .. group],
            Numeric = [.. invocation.Texts(LearnCommand.Numeric), .. weight],
            Ignore = invocation.Texts(LearnCommand.Ignore),
            Categorical = [.. invocation.Texts(LearnCommand.Categorical), .. group.Except(weight)],
        };
    }

    private TableOptions TestOptions()
    {
        var labels = invocation.Text(LearnCommand.TestLabels);
        return labels is null && invocation.Has(TableFlags.Labels)
            ? throw new InputException("give the labels of the --test images with --test-labels")
            : TableFlags.Read(invocation) with { Labels = labels };
    }

    private DealtTable Deal(LearnOptions learning, Action<int, byte[]> take)
    {
        if ((learning.Task ?? learning.From?.Task) == LearnTask.Regression)
        {
            throw new InputException("--partitions is for classes; learn a number from each file apart, and merge");
        }

        var options = DataOptions(learning.From);
        var file = invocation.Input(invocation.Text(LearnCommand.Data));
        var header = invocation.WithProgress(
            progress => PartDealer.Deal(file, options, partitions, take, progress, Cancellation));
        invocation.Warn(header.Warnings);
        learning = learning with { Rules = ReadRules(header.Shape) };
        return new DealtTable(header, learning, StoreTest(header.Shape, learning.From));
    }

    private Table ReadTable(Classifier? earlier)
    {
        var options = DataOptions(earlier);
        var table = Table.Load(invocation.Input(invocation.Text(LearnCommand.Data)), options, null, Cancellation);
        invocation.Warn(table.Warnings);
        Learner.RequireLabels(table);
        return table;
    }

    private IRowRules? ReadRules(Table table)
    {
        if (invocation.Text(LearnCommand.Rules) is not { } path)
        {
            return null;
        }

        var warnings = new List<Diagnostic>();
        var rules = Aml.LoadRules(path, table, invocation.Limits, warnings);
        invocation.Warn(warnings);
        return rules;
    }

    private Table? ReadTest(Table table, LearnOptions learning)
    {
        if (invocation.Text(LearnCommand.Test) is not { } path)
        {
            return null;
        }

        var options = TestOptions();
        var test = Learner.LoadTestRows(invocation.Input(path), options, table, learning, Cancellation);
        invocation.Warn(test.Warnings);
        Learner.RequireTestRows(test.RowCount, test.Name);
        return test;
    }

    private StoredTestRows? StoreTest(Table shape, Classifier? earlier)
    {
        if (invocation.Text(LearnCommand.Test) is not { } path)
        {
            return null;
        }

        var test = new StoredTestRows(invocation.Input(path), TestOptions(), shape, earlier, Cancellation);
        invocation.Warn(test.Warnings);
        return test;
    }

    private LearnResult Learn(Engine engine, Table table, LearnOptions options) =>
        invocation.WithProgress(progress => engine.Learn(table, options, progress, Cancellation));
}
