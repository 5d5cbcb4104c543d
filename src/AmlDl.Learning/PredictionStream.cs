using AmlDl.Core.Files;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Predicts the rows of a file a stretch at a time, so that a file of any length will do.</summary>
internal sealed class PredictionStream : IDisposable
{
    private const int MostRows = 8192;
    private const int MostCells = 1 << 22;

    // A reason may take a second, and the output should not stand still for hours.
    private const int MostRowsToJustify = 128;

    private readonly TableSource source;
    private readonly Predictor predictor;
    private readonly int stretchRows;
    private readonly bool wantsScore;

    /// <param name="classifier">The model.</param>
    /// <param name="file">The rows.</param>
    /// <param name="options">How they are written.</param>
    /// <param name="copied">Columns to give as they are written, in <see cref="Table.Copied"/>.</param>
    /// <param name="wishes">What to give besides the prediction.</param>
    public PredictionStream(
        Classifier classifier,
        InputFile file,
        TableOptions options,
        IReadOnlyList<string> copied,
        PredictionWishes wishes)
    {
        var wanted = classifier.Schema.Wanted with { Copied = copied };
        source = TableSource.Open(file, options, wanted);
        predictor = new Predictor(classifier, wishes);
        wantsScore = options.Target is not null || options.Labels is not null;
        var mostRows = wishes.Sufficient is null ? MostRows : MostRowsToJustify;
        stretchRows = Math.Clamp(MostCells / (wanted.Columns.Count + 1), 1, mostRows);
    }

    /// <summary>The score of the rows so far that have a label.</summary>
    public Evaluation Evaluation => predictor.Evaluation;

    /// <summary>What was skipped, guessed or doubtful in the rows so far.</summary>
    public IReadOnlyList<Diagnostic> Warnings => [.. source.Warnings, .. predictor.Warnings];

    /// <summary>The rows with their predictions. There is always a first stretch, if only an empty one.</summary>
    public IEnumerable<(Table Rows, RowPrediction[] Predictions)> Stretches(CancellationToken cancellation)
    {
        Table table;
        do
        {
            table = source.Read(stretchRows, cancellation);
            yield return (table, predictor.Predict(table, cancellation));
        }
        while (table.RowCount == stretchRows);

        // A column that merely has the target's name may hold placeholders, which must not cost the predictions.
        if (wantsScore)
        {
            predictor.RequireKnownLabel();
        }
    }

    public void Dispose() => source.Dispose();
}
