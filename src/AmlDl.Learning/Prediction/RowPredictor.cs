using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Predicts one row in memory. A row of plain values, with nothing to warn of, goes straight to the atoms. Any other
/// becomes a table of one row, which costs many times as much and gives the same answer. Threads may share it.
/// </summary>
internal sealed class RowPredictor
{
    private readonly Classifier classifier;
    private readonly Input[] inputs;
    private readonly WantedColumns wanted;
    private readonly Dictionary<string, int> positions = new(StringComparer.OrdinalIgnoreCase);
    private readonly CategoryIndex[] categories;
    private readonly bool takesPlainRows;

    public RowPredictor(Classifier classifier)
    {
        this.classifier = classifier;
        var schema = classifier.Schema;
        inputs = schema.Inputs;
        wanted = schema.Wanted;
        categories = Array.ConvertAll(inputs, input => schema.IndexOf(input.Categories));
        takesPlainRows = schema is { Rules: null, Reading.Missing: null }
            && inputs.Index().All(input => positions.TryAdd(input.Item.Name, input.Index));
    }

    public RowPrediction Predict(object row, int reasons)
    {
        if (!takesPlainRows || reasons > 0 || ValuesOf(row) is not { } values)
        {
            return PredictAsTable(row, reasons);
        }

        return Predictor.Decide(classifier.Schema, classifier.Scorer.Score(values), allowed: null);
    }

    public RowPrediction PredictAsTable(object row, int reasons)
    {
        var table = Table.OfRow(row, wanted);
        var predictor = new Predictor(classifier, new PredictionWishes(reasons, Threads: 1));
        var prediction = predictor.Predict(table, CancellationToken.None)[0];
        prediction.Warnings = [.. table.Warnings, .. predictor.Warnings];
        return prediction;
    }

    /// <summary>A value for each input, or null unless the row has each once and it is plain.</summary>
    public double[]? ValuesOf(object row)
    {
        var values = new double[inputs.Length];
        var isGiven = new bool[inputs.Length];
        foreach (var (name, cell) in RowFields.Of(row))
        {
            if (positions.TryGetValue(name, out var column))
            {
                if (isGiven[column] || ValueOf(cell, column) is not { } value || IsDoubtful(value, inputs[column]))
                {
                    return null;
                }

                (values[column], isGiven[column]) = (value, true);
            }
        }

        return isGiven.Contains(false) ? null : values;
    }

    private static bool IsDoubtful(double value, Input input) => input.Profile is { } profile
        && (profile.IsFar(value, input.Kind) || profile.IsFarShare(double.IsNaN(value) ? 1 : 0, rows: 1));

    private double? ValueOf(object? cell, int column)
    {
        if (inputs[column].Kind != ColumnKind.Category || cell is null)
        {
            // Text shows a form, which may differ from that of training.
            var isPlain = cell is not string
                || inputs[column] is { Kind: ColumnKind.Number, Profile: not { Form: "%" } };
            return isPlain ? RowFields.NumberOf(cell) : null;
        }

        var text = RowFields.TextOf(cell);
        return !Cell.IsMissing(text) && categories[column].Find(text) is >= 0 and var found ? found : null;
    }
}
