using System.Diagnostics;
using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Training;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Learns a classifier from a table.</summary>
internal static class Learner
{
    /// <summary>Learns in this process. Cancellation after the preparation gives the rounds so far.</summary>
    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public static LearnResult Learn(
        Table table, LearnOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        progress?.Report(new WorkProgress("preparing", 0, 0));
        var data = Preparation.Prepare(table, options, cancellation);
        data.Encode(options.Threads, cancellation);
        var booster = new Booster(data);
        var stopped = TrainingLoop.Run(booster, RunHere, options.Time - clock.Elapsed, progress, cancellation);
        return new LearnResult(booster.ToClassifier(), stopped, data.Warnings);

        ItemResult[] RunHere(Booster state, CancellationToken stop)
        {
            var results = new ItemResult[state.ItemCount];
            void Run(int item) => results[item] = state.Item(item).Run(data, stop);
            Workers.For(results.Length, options.Threads, Run, stop);
            return results;
        }
    }

    /// <exception cref="InputException">The table was read without its classes.</exception>
    public static void RequireLabels(Table table)
    {
        if (table.Labels is null)
        {
            var advice = table.Image is not null
                ? "give the images' file of labels with --labels"
                : $"name the column of classes with --target, as in --target '{table.ColumnNames[^1]}'";
            throw new InputException(advice, new SourceLocation(table.Name));
        }
    }

    /// <exception cref="InputException">There are none.</exception>
    public static void RequireTestRows(int count, string file)
    {
        if (count == 0)
        {
            throw new InputException("the table has no rows with a label to test on", new SourceLocation(file));
        }
    }

    /// <summary>Reads rows to test on, with the kinds of column that the model will have.</summary>
    /// <param name="file">The test rows.</param>
    /// <param name="options">How they are written.</param>
    /// <param name="training">The rows to learn from.</param>
    /// <param name="earlier">The classifier that training goes on from, if any.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Table LoadTestRows(
        InputFile file, TableOptions options, Table training, Classifier? earlier, CancellationToken cancellation) =>
        Table.Load(file, options with { Target = training.Target }, ColumnsOf(training, earlier), cancellation);

    /// <summary>The columns that a model of these rows will read.</summary>
    public static WantedColumns ColumnsOf(Table training, Classifier? earlier)
    {
        var columns = (earlier?.Schema.Wanted.Columns ?? [])
            .Concat(training.Columns.Select(column => (column.Name, column.Kind)))
            .DistinctBy(column => column.Name);
        return new WantedColumns([.. columns], training.Target!, training.Image);
    }
}
