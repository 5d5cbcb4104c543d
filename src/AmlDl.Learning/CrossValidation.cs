using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Learning.Training;

namespace AmlDl.Learning;

/// <summary>Tests every row of a table with a model that learned from the rows of the other folds.</summary>
internal sealed class CrossValidation
{
    private readonly Table table;
    private readonly int count;
    private readonly int[] folds;

    /// <param name="table">The rows, with labels.</param>
    /// <param name="count">The number of folds, each with its share of every class.</param>
    /// <param name="options">Its seed and its groups decide which rows go together.</param>
    /// <exception cref="InputException">The table cannot be dealt into so many folds.</exception>
    public CrossValidation(Table table, int count, LearnOptions options)
    {
        if (count < 2 || count > table.RowCount)
        {
            throw new InputException(
                $"found --folds {count}, wanted from 2 to the table's {Phrase.Count(table.RowCount, "row")}");
        }

        (this.table, this.count) = (table, count);
        var groups = Folds.Groups(table, options.Group, new Repeats(options.InputsOf(table)), least: count);
        folds = Folds.Deal(table, groups, count, options.Seed);
    }

    /// <param name="whole">The model of all rows, which has every class.</param>
    /// <param name="learn">Learns from some of the rows.</param>
    /// <param name="threads">Threads to predict with; 0 for every core.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Evaluation Run(Classifier whole, Func<Table, Classifier> learn, int threads, CancellationToken cancellation)
    {
        var marker = new Marker(whole.Schema);
        for (var fold = 0; fold < count; fold++)
        {
            var train = table.Where(row => folds[row] != fold);
            var test = table.Where(row => folds[row] == fold);

            // Without its only row a class is gone, and one label may be all that is left.
            if (train.Labels!.Codes.Distinct().ToArray() is [var only])
            {
                var value = train.Labels.NumberOf(only);
                var sure = whole.Schema.Chain is null
                    ? InClassesOf(whole.Schema, [train.Labels.Categories[only]])(new RowPrediction { Chances = [1] })
                    : new RowPrediction { Value = value, Low = value, High = value };
                marker.Add(test, [.. Enumerable.Repeat(sure, test.RowCount)]);
                continue;
            }

            var model = learn(train);
            var predictions = model.Predict(test, reasons: 0, threads, cancellation);
            var renumbered = predictions.Select(InClassesOf(whole.Schema, model.Schema.Classes));
            marker.Add(test, whole.Schema.Chain is null ? [.. renumbered] : predictions);
        }

        return marker.ToEvaluation();
    }

    /// <summary>Renumbers the answers of a model that may lack some classes.</summary>
    private static Func<RowPrediction, RowPrediction> InClassesOf(Schema schema, string[] own)
    {
        var numbers = Array.ConvertAll(own, schema.IndexOf(schema.Classes).Find);
        return prediction =>
        {
            var chances = new double[schema.Classes.Length];
            for (var k = 0; k < own.Length; k++)
            {
                chances[numbers[k]] = prediction.Chances[k];
            }

            var answer = prediction.Class < 0 ? -1 : numbers[prediction.Class];
            return new RowPrediction { Class = answer, Chances = chances };
        };
    }
}
