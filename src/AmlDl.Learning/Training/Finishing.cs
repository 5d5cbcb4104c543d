using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Makes a model of the atoms that training kept, with all that it remembers of the rows.</summary>
internal static class Finishing
{
    private const int RowsForSupport = 4096;

    /// <param name="data">The table.</param>
    /// <param name="atoms">The atoms, with their final weights.</param>
    /// <param name="fit">How they fit the held-out rows; null before the first round.</param>
    /// <param name="curve">The figures of every round.</param>
    /// <param name="rounds">The rounds that were kept.</param>
    public static Classifier Finish(
        TrainingData data, IEnumerable<WeightedAtom> atoms, HeldOutFit? fit, List<RoundSummary> curve, int rounds)
    {
        var (schema, evaluation) = fit?.Rows.Evaluate(fit.Scale) ?? (data.Schema, null);
        var earlier = data.Start.Record;
        var record = new TrainingRecord(
            earlier.Rows + data.RowCount, earlier.Rounds + rounds, [.. curve], evaluation, "held-out rows");

        // Exact atoms must stay reasons against the classes that they hold, which turning one round would hide.
        var united = WeightedAtom.Combine(atoms, data.Settings.Exact ? 0 : schema.Classes.Length);

        // The weights of a card are whole points, which must stay as they are printed.
        var weighted = data.Settings.Card is null ? ExactWeights.Rounded(united) : united;
        var model = new Classifier(schema, WithSupport(data, weighted), record);
        return schema.Image is not null ? model : new Classifier(
            schema, model.Atoms, record with { Effects = ColumnEffect.Of(model, data.Columns, data.Threads) });
    }

    /// <summary>A card shows its rows, so they are counted. For other atoms a sample will do.</summary>
    public static WeightedAtom[] WithSupport(TrainingData data, WeightedAtom[] atoms)
    {
        var rows = data.Settings.Card is null
            ? data.Columns.Pick(RowPicks.Spread(data.RowCount, RowsForSupport))
            : data.Columns;
        var counts = new Scorer(atoms, data.Schema.ScoreCount).Count(rows, data.Threads, CancellationToken.None);
        return [.. atoms.Select((atom, i) => atom with { Support = (float)counts[i] / rows[0].Length })];
    }
}
