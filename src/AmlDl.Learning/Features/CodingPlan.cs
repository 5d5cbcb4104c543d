using AmlDl.Core;
using AmlDl.Learning.Training;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>Chooses the features of a table and their thresholds. It never looks at the labels.</summary>
internal static class CodingPlan
{
    private const int RowsForColumns = 100_000;
    private const int RowsForPairs = 4096;
    private const int RowsForCorrelations = 1024;
    private const int ThresholdsOfPairs = 63;
    private const int ThresholdsOfCards = 63;
    private const int MostPairs = 6000;
    private const long MostBytesOfPairs = 256L << 20;

    /// <summary>Codings for the columns that vary, and then for pairs of them.</summary>
    /// <param name="schema">Names the columns.</param>
    /// <param name="rows">The table.</param>
    /// <param name="directions">For each column, whether it has a direction; it is then tested only as it is.</param>
    /// <param name="options">The user's wishes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Coding[] For(
        Schema schema, BoundRows rows, int[] directions, LearnOptions options, CancellationToken cancellation)
    {
        // By name, so that the order of the columns in the file does not change the model.
        var inputs = Enumerable.Range(0, schema.Inputs.Length)
            .OrderBy(input => schema.Inputs[input].Name, StringComparer.OrdinalIgnoreCase);
        var columnRows = RowPicks.Spread(rows.Count, RowsForColumns);
        var isCard = options.Size is not null;
        var singles = Code(
            [.. inputs.SelectMany(FeaturesOf)], columnRows, isCard ? ThresholdsOfCards : Coding.MostThresholds);

        var numeric = singles
            .Where(coding => schema.Inputs[coding.Feature.Column].Kind != ColumnKind.Category)
            .Where(coding => coding.Thresholds.Length > 1 && coding.Feature.Part == DatePart.None)
            .Select(coding => coding.Feature.Column)
            .Where(column => directions[column] == 0)
            .ToArray();
        var allRows = (long)rows.Count * options.Part.Count;

        // A handful of rows could not show that comparing columns gains.
        var isTestable = schema.Image is not null || options.Exact || rows.Count >= TrainingSettings.HandfulOfRows;
        var partners = options.ComparesColumns && isTestable && !isCard ? Partners(numeric.Length, allRows) : 0;
        if (partners == 0)
        {
            return singles;
        }

        var sample = RowPicks.Spread(rows.Count, RowsForCorrelations);
        var pairs = ColumnPairs.Choose(numeric, rows.Columns, sample, partners, options.Threads, cancellation);
        if (schema.Image is not null)
        {
            // Pixels share one scale, however little a corner varies.
            pairs = pairs.ConvertAll(pair => pair with { Factor = -1 });
        }

        return [.. singles, .. Code(pairs, RowPicks.Spread(rows.Count, RowsForPairs), ThresholdsOfPairs)];

        IEnumerable<Feature> FeaturesOf(int column)
        {
            var kind = schema.Inputs[column].Kind;
            var hasParts = kind is ColumnKind.Date or ColumnKind.Month && directions[column] == 0;
            var range = hasParts ? ColumnProfile.Of(rows.Columns[column]) : null;
            return Calendar.PartsOf(kind, range?.High - range?.Low ?? 0)
                .Prepend(DatePart.None)
                .Select(part => new Feature(column, Part: part));
        }

        Coding[] Code(List<Feature> features, int[] sampled, int most)
        {
            var codings = new Coding[features.Count][];
            void CodeOne(int i) => codings[i] = CodingsOf(features[i], sampled, most);
            Workers.For(codings.Length, options.Threads, CodeOne, cancellation);
            return [.. codings.SelectMany(own => own).Where(coding => Varies(coding, rows.Columns))];
        }

        Coding[] CodingsOf(Feature feature, int[] sampled, int most)
        {
            if (schema.Inputs[feature.Column] is not { Kind: ColumnKind.Category, Categories.Length: var count })
            {
                return [new Coding(feature, Thresholds.For(feature, rows.Columns, sampled, most, isRound: isCard))];
            }

            var blocks = Enumerable.Range(0, count).Chunk(Coding.MostThresholds);
            return [.. blocks.Select(block => new CategoryCoding(feature.Column, block))];
        }
    }

    private static int Partners(int columns, long rows)
    {
        var pairs = Math.Min(MostPairs, MostBytesOfPairs / rows);
        return columns < 2 ? 0 : (int)Math.Clamp(pairs / columns, 1, columns - 1);
    }

    private static bool Varies(Coding coding, NumberColumn[] columns)
    {
        var first = coding.CodeOf(coding.Feature.ValueAt(columns, 0));
        return Enumerable.Range(1, columns[0].Length - 1)
            .Any(row => coding.CodeOf(coding.Feature.ValueAt(columns, row)) != first);
    }
}
