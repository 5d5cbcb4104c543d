using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Turns a table and the user's options into <see cref="TrainingData"/>.</summary>
internal static class Preparation
{
    // So low that the class gets no probability at any scale.
    private const float Excluded = -1000;

    /// <exception cref="InputException">
    /// Nothing can be learned from the table, or it does not fit the model.
    /// </exception>
    public static TrainingData Prepare(Table table, LearnOptions options, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Rounds ?? 1, 1, nameof(options));
        var counts = table.Labels?.Counts() ?? throw new InputException(
            "the table was read without a target, so its rows have no classes", new SourceLocation(table.Name));
        var schema = SchemaOf(table, counts, options);
        TableReview.Require(table, schema);
        var rows = new Binder(schema).Bind(table);
        var labels = schema.ClassesOf(table.Labels);
        var codings = CodingPlan.For(schema, rows, options, cancellation);
        if (codings.Length == 0)
        {
            throw TableReview.NothingToLearnFrom(table, schema);
        }

        var settings = new TrainingSettings(
            options.Seed, options.Exact, table.RowCount, labels.Distinct().Count(), options.Rounds)
        {
            Parts = options.Part.Count,
        };
        var start = StartOf(schema, counts, options);
        return new TrainingData
        {
            Schema = schema,
            Settings = settings,
            Columns = rows.Columns,
            Codings = codings,
            Labels = labels,
            HeldOutBy = HoldOut(rows, labels, settings, options.Part.SetAside),
            Start = start,
            StartScores = Scores(start, rows, options.Threads, cancellation),
            Warnings = [.. TableReview.Warnings(schema, rows, labels, options.Part)],
        };
    }

    /// <summary>The schema for a table with labels, whose classes have so many rows each.</summary>
    public static Schema SchemaOf(Table table, int[] counts, LearnOptions options)
    {
        var labels = table.Labels!;
        var inputs = table.Columns
            .Where(column => !column.Traits.IsUnfit || IsNeeded(column.Name, options))
            .Select(column => table.Image is null
                ? Input.Of(column) with { Profile = ColumnProfile.Of(column) }
                : Input.Of(column));
        var schema = new Schema(
            [.. inputs, .. options.Rules?.Features.Select(Input.Derived) ?? []],
            labels.Name,
            [.. labels.Categories.Where((_, code) => counts[code] > 0)],
            table.Image,
            options.Rules is null ? null : new LazyRules(options.Rules))
        {
            Reading = table.Reading,
        };
        return options.From is null
            ? schema
            : ClassifierUnion.Join(options.From.Schema, schema, firstDecidesKinds: true);
    }

    /// <summary>The model that training starts from: an earlier one, or just how common each class is.</summary>
    public static Classifier StartOf(Schema schema, int[] counts, LearnOptions options) => options.From is { } earlier
        ? new Classifier(schema, ClassifierUnion.Translate(earlier, schema), earlier.Record)
        : new Classifier(schema, options.Exact ? [] : HeadStarts(counts), TrainingRecord.None);

    /// <summary>For each class, each row's score, very low where the rules exclude it.</summary>
    public static float[][] Scores(Classifier classifier, BoundRows rows, int threads, CancellationToken cancellation)
    {
        var scores = classifier.Scorer.Score(rows, threads, cancellation);
        for (var row = 0; row < rows.Count && rows.Allowed is not null; row++)
        {
            for (var classNumber = 0; classNumber < scores.Length; classNumber++)
            {
                scores[classNumber][row] += rows.Allows(row, classNumber) ? 0 : Excluded;
            }
        }

        return scores;
    }

    private static bool IsNeeded(string column, LearnOptions options) =>
        (options.Rules?.Columns ?? []).Concat(options.From?.ColumnNames ?? [])
            .Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>For each class, an atom that every row misses, weighted by how common the class is.</summary>
    private static WeightedAtom[] HeadStarts(int[] counts)
    {
        var logs = counts.Where(count => count > 0).Select(count => Math.Log(count)).ToArray();
        var mean = logs.Average();
        var atoms = logs.Select((log, classNumber) => new WeightedAtom([], classNumber, (float)(log - mean)));
        return [.. atoms.Where(atom => Math.Abs(atom.Weight) > 1e-6)];
    }

    private static byte[] HoldOut(BoundRows rows, int[] labels, TrainingSettings settings, int[] setAside)
    {
        var places = rows.Table.PlacesByClass(settings.Seed);
        var sizes = labels.CountBy(label => label).ToDictionary();
        var heldOutBy = new byte[rows.Count];
        for (var row = 0; row < heldOutBy.Length; row++)
        {
            var fold = sizes[labels[row]] == 1 ? int.MaxValue : places[row] % settings.Folds;
            heldOutBy[row] = !rows.Allows(row, labels[row]) ? TrainingData.Everybody
                : fold < settings.TestedMembers ? (byte)fold
                : TrainingData.Nobody;
        }

        if (Array.TrueForAll(heldOutBy, member => member == TrainingData.Everybody))
        {
            throw new InputException(
                $"every one of the {Phrase.Count(rows.Count, "row")} breaks the rules, so none is left to learn from",
                new SourceLocation(rows.Table.Name));
        }

        Array.ForEach(setAside, row => heldOutBy[row] = TrainingData.Everybody);
        return heldOutBy;
    }
}
