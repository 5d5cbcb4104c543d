using System.Diagnostics;
using AmlDl.Core.Files;
using AmlDl.Learning.Prediction;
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
        var training = new SpreadTraining(data);
        var stopped = training.RunHere(options.Time - clock.Elapsed, progress, cancellation);
        return new LearnResult(training.ToClassifier(), stopped, data.Warnings);
    }

    /// <exception cref="InputException">The table was read without its classes.</exception>
    public static void RequireLabels(Table table)
    {
        if (table.Labels is null)
        {
            var advice = table.Image is not null
                ? "give the images' file of labels with --labels"
                : $"name the column to predict with --target, as in --target '{table.ColumnNames[^1]}'";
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

    /// <summary>Options that read rows as an earlier model does, whose atoms must see them as they used to.</summary>
    public static TableOptions ReadingLike(Classifier? earlier, TableOptions options) => earlier is null
        ? options
        : earlier.Schema.Reading.Apply(options) with { KnownKinds = KindsOf(earlier) };

    // A column that was empty throughout has no kind of its own.
    private static List<(string Name, ColumnKind Kind)> KindsOf(Classifier earlier) =>
    [
        .. earlier.Schema.Inputs
            .Where(input => !input.IsDerived && (input.Kind != ColumnKind.Category || input.Categories.Length > 0))
            .Select(input => (input.Name, input.Kind)),
    ];

    /// <summary>Reads rows to test on, with the kinds of column that the model will have.</summary>
    /// <param name="file">The test rows.</param>
    /// <param name="options">How they are written.</param>
    /// <param name="training">The rows to learn from.</param>
    /// <param name="learning">How they will be learned from.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">None of their labels will be a class, or a number.</exception>
    public static Table LoadTestRows(
        InputFile file, TableOptions options, Table training, LearnOptions learning, CancellationToken cancellation)
    {
        var wanted = ColumnsOf(learning.InputsOf(training), learning.From);
        var test = Table.Load(file, options with { Target = training.Target }, wanted, cancellation);
        if (NumberTarget.TaskOf(training, learning) == LearnTask.Regression)
        {
            NumberTarget.Read(test);
        }
        else
        {
            RequireKnownLabel([test], training, learning.From);
        }

        return test;
    }

    /// <summary>Finds out before training that the test rows could only score nothing.</summary>
    /// <exception cref="InputException">They have labels, and none of those will be a class.</exception>
    public static void RequireKnownLabel(IEnumerable<Table> stretches, Table training, Classifier? earlier)
    {
        string[] classes = [.. (earlier?.Classes ?? []).Union(training.Labels!.Categories)];
        var index = new CategoryIndex(classes, training.Reading.Edition);
        var confusion = new Confusion(classes);
        var file = "";
        foreach (var stretch in stretches)
        {
            file = stretch.Name;
            var labels = stretch.Labels!.WithMarksAsIn(classes);
            foreach (var (row, code) in labels.Codes.Index().Where(label => label.Item >= 0))
            {
                var found = index.Find(labels.Categories[code]);
                confusion.Add(found < 0 ? classes.Length : found, predicted: 0);
                if (found < 0)
                {
                    confusion.NoteUnknown(labels.Categories[code], stretch.Lines[row]);
                }
            }
        }

        confusion.RequireKnownLabel(file);
    }

    /// <summary>The columns that a model of these rows will read. It reads an unfit one only if its rules do.</summary>
    public static WantedColumns ColumnsOf(Table training, Classifier? earlier)
    {
        IEnumerable<(string Name, ColumnKind Kind)> Own(bool unfit) => training.Columns
            .Where(column => column.Traits.IsUnfit == unfit)
            .Select(column => (column.Name, column.Kind));
        var columns = (earlier?.Schema.Wanted.Columns ?? []).Concat(Own(unfit: false)).DistinctBy(each => each.Name);
        return new WantedColumns([.. columns], training.Target!, training.Image)
        {
            Optional = [.. Own(unfit: true)],
            Reading = training.Reading,
        };
    }
}
