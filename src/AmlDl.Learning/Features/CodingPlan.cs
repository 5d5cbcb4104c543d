using AmlDl.Core;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>Chooses the features of a table and their thresholds. It never looks at the labels.</summary>
internal static class CodingPlan
{
    private const int RowsForColumns = 100_000;
    private const int RowsForPairs = 4096;
    private const int RowsForCorrelations = 1024;
    private const int ThresholdsOfPairs = 63;
    private const int MostPairs = 6000;
    private const long MostBytesOfPairs = 256L << 20;

    /// <summary>Codings for the columns that vary, and then for pairs of them.</summary>
    public static Coding[] For(Schema schema, BoundRows rows, LearnOptions options, CancellationToken cancellation)
    {
        // By name, so that the order of the columns in the file does not change the model.
        var inputs = Enumerable.Range(0, schema.Inputs.Length)
            .OrderBy(input => schema.Inputs[input].Name, StringComparer.OrdinalIgnoreCase);
        var columnRows = Spread(rows.Count, RowsForColumns);
        var singles = Code([.. inputs.SelectMany(FeaturesOf)], columnRows, Coding.MostThresholds);

        var numeric = singles
            .Where(coding => schema.Inputs[coding.Feature.Column].Kind != ColumnKind.Category)
            .Where(coding => coding.Thresholds.Length > 1 && coding.Feature.Part == DatePart.None)
            .Select(coding => coding.Feature.Column)
            .ToArray();
        var partners = options.ComparesColumns ? Partners(numeric.Length, (long)rows.Count * options.Part.Count) : 0;
        if (partners == 0)
        {
            return singles;
        }

        var sample = Spread(rows.Count, RowsForCorrelations);
        var pairs = ColumnPairs.Choose(numeric, rows.Columns, sample, partners, options.Threads, cancellation);
        if (schema.Image is not null)
        {
            // Pixels share one scale, however little a corner varies.
            pairs = pairs.ConvertAll(pair => pair with { Factor = -1 });
        }

        return [.. singles, .. Code(pairs, Spread(rows.Count, RowsForPairs), ThresholdsOfPairs)];

        IEnumerable<Feature> FeaturesOf(int column)
        {
            var kind = schema.Inputs[column].Kind;
            var range = kind is ColumnKind.Date or ColumnKind.Month ? ColumnProfile.Of(rows.Columns[column]) : null;
            return Calendar.PartsOf(kind, range?.High - range?.Low ?? 0)
                .Prepend(DatePart.None)
                .Select(part => new Feature(column, Part: part));
        }

        Coding[] Code(List<Feature> features, int[] sampled, int most)
        {
            var codings = new Coding[features.Count];
            Workers.For(codings.Length, options.Threads, i =>
            {
                var input = schema.Inputs[features[i].Column];
                codings[i] = new Coding(features[i], input.Kind == ColumnKind.Category
                    ? [.. input.Categories.Take(Coding.MostThresholds).Select((_, category) => category + 0.5)]
                    : Thresholds.For(features[i], rows.Columns, sampled, most));
            }, cancellation);
            return Array.FindAll(codings, coding => Varies(coding, rows.Columns));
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

    /// <summary>All rows, or one from each of so many equal stretches; a fixed step could beat with a cycle.</summary>
    private static int[] Spread(int rows, int most)
    {
        var random = new SeededRandom(0);
        return rows <= most
            ? [.. Enumerable.Range(0, rows)]
            : [.. Enumerable.Range(0, most).Select(i => (int)(((long)i * rows / most) + random.Next(rows / most)))];
    }
}
