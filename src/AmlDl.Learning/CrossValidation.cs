using AmlDl.Core.Text;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Tests every row of a table with a classifier that learned from the rows of the other folds.</summary>
internal static class CrossValidation
{
    /// <param name="table">The rows, with labels.</param>
    /// <param name="classes">The classes of the confusion matrix.</param>
    /// <param name="folds">The number of folds, each with its share of every class.</param>
    /// <param name="seed">Decides which rows go together.</param>
    /// <param name="predict">Learns from the first table, and predicts the rows of the second.</param>
    public static Evaluation Run(
        Table table, string[] classes, int folds, long seed, Func<Table, Table, IReadOnlyList<RowPrediction>> predict)
    {
        Require(table, folds);
        var places = table.PlacesByClass(seed);
        var index = new CategoryIndex(classes, table.Reading.Edition);
        var confusion = new Confusion(classes);
        for (var fold = 0; fold < folds; fold++)
        {
            var train = table.Where(row => places[row] % folds != fold);
            var test = table.Where(row => places[row] % folds == fold);
            var labels = test.Labels!;

            // Without its only row a class is gone, and one class may be all that is left.
            var answers = train.Labels!.Codes.Distinct().ToArray() is [var only]
                ? labels.Codes.Select(_ => labels.Categories[only])
                : predict(train, test).Select(prediction => prediction.Label);
            foreach (var (code, answer) in labels.Codes.Zip(answers))
            {
                confusion.Add(index.Find(labels.Categories[code]), answer is null ? -1 : index.Find(answer));
            }
        }

        return confusion.ToEvaluation();
    }

    /// <exception cref="InputException">The table cannot be dealt into so many folds.</exception>
    public static void Require(Table table, int folds)
    {
        if (folds < 2 || folds > table.RowCount)
        {
            throw new InputException(
                $"found --folds {folds}, wanted from 2 to the table's {Phrase.Count(table.RowCount, "row")}");
        }
    }
}
