using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>How the mean score of the training rows changes if one column is given the same value in all.</summary>
/// <param name="Column">The column's position in the schema.</param>
/// <param name="Values">Rising numbers from its range, or the numbers of its commonest categories.</param>
/// <param name="Changes">For each class, or for the target that is a number, the change at each value.</param>
internal sealed record ColumnEffect(int Column, double[] Values, float[][] Changes)
{
    private const int MostColumns = 12;
    private const int Steps = 16;
    private const int MostCategories = 12;
    private const int RowsForValues = 2048;
    private const int RowsForMeans = CodeKernel.Tile / 2;

    /// <summary>The effects of the columns that matter most.</summary>
    public static ColumnEffect[] Of(Classifier classifier, NumberColumn[] columns, int threads)
    {
        var ranked = new ClassifierOutline(classifier).RankedColumns();
        int[] chosen = [.. ranked.Take(MostColumns).Select(each => each.Column)];
        var sample = columns.Pick(RowPicks.Spread(columns[0].Length, RowsForMeans));
        var effects = new ColumnEffect[chosen.Length];
        Workers.For(chosen.Length, threads, i =>
        {
            var values = ValuesOf(classifier, chosen[i], columns[chosen[i]]);
            effects[i] = new ColumnEffect(chosen[i], values, ChangesAt(classifier, chosen[i], values, sample));
        }, CancellationToken.None);
        return Array.FindAll(effects, effect => effect.Values.Length > 0);
    }

    public static ColumnEffect Read(BinaryReader reader, Schema schema)
    {
        var input = reader.ReadBelow(schema.Inputs.Length);
        var effect = new ColumnEffect(input, reader.ReadArray<double>(), reader.ReadList(reader.ReadArray<float>));
        bool IsValue(double value) => schema.Inputs[input] is { Kind: ColumnKind.Category, Categories: var names }
            ? value >= 0 && value < names.Length
            : double.IsFinite(value);
        var isSound = effect.Values.Length > 0 && effect.Values.All(IsValue)
            && effect.Changes.Length == schema.ScoreCount
            && effect.Changes.All(changes => changes.Length == effect.Values.Length && changes.All(float.IsFinite));
        return isSound ? effect : throw new InvalidDataException("the effect of a column is not valid");
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Column);
        writer.WriteArray(Values);
        writer.WriteList(Changes, writer.WriteArray);
    }

    private static double[] ValuesOf(Classifier classifier, int input, NumberColumn column)
    {
        var seen = RowPicks.Spread(column.Length, RowsForValues).Select(row => column[row]).Where(double.IsFinite);
        if (classifier.Schema.Inputs[input] is { Kind: ColumnKind.Category, Categories: var names })
        {
            var counts = seen.Where(value => value < names.Length).CountBy(value => value);
            return [.. counts.OrderByDescending(count => count.Value).Take(MostCategories).Select(count => count.Key)];
        }

        // Quantiles of the rows show where they crowd, and those of the distinct values a tail that few rows are in.
        static IEnumerable<double> Quantiles(List<double> rising) => Enumerable.Range(0, rising is [] ? 0 : Steps)
            .Select(step => rising[(int)((step + 0.5) * rising.Count / Steps)]);
        var sorted = seen.Order().ToList();
        return [.. Quantiles(sorted).Union(Quantiles([.. sorted.Distinct()])).Order()];
    }

    private static float[][] ChangesAt(Classifier classifier, int input, double[] values, NumberColumn[] sample)
    {
        // The sample once for each value, and once more as it is.
        var count = sample[0].Length;
        var rows = sample.Pick([.. Enumerable.Range(0, count * (values.Length + 1)).Select(row => row % count)]);
        double ValueAt(int row) => row / count < values.Length ? values[row / count] : sample[input][row % count];
        rows[input] = new NumberColumn("", Enumerable.Range(0, rows[0].Length).Select(ValueAt).ToArray());

        bool Reads(Condition condition) => condition.Feature.Column == input || condition.Feature.Other == input;
        var atoms = Array.FindAll(classifier.Atoms, atom => Array.Exists(atom.Conditions, Reads));
        var scores = new Scorer(atoms, classifier.Schema.ScoreCount).Score(rows, threads: 1, CancellationToken.None);
        return Array.ConvertAll(scores, own =>
        {
            var means = own.Chunk(count).Select(copy => copy.Average()).ToArray();
            return Array.ConvertAll(means[..^1], mean => mean - means[^1]);
        });
    }
}
