using AmlDl.Core.Text;
using AmlDl.Learning.Cards;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Turns a table and the user's options into <see cref="TrainingData"/>.</summary>
internal static class Preparation
{
    /// <summary>So low a score that the class gets no probability at any scale.</summary>
    public const float Excluded = -1000;

    /// <exception cref="InputException">
    /// Nothing can be learned from the table, or it does not fit the model or the options.
    /// </exception>
    public static TrainingData Prepare(Table whole, LearnOptions options, CancellationToken cancellation)
    {
        var counts = whole.Labels?.Counts() ?? throw new InputException(
            "the table was read without a target, so its rows have no classes", new SourceLocation(whole.Name));
        var isRegression = NumberTarget.TaskOf(whole, options) == LearnTask.Regression;
        OptionReview.Require(options, isRegression, counts.Count(count => count > 0));
        var weights = RowWeights.Of(whole, options);
        var table = options.InputsOf(whole);
        var numbers = isRegression ? NumberTarget.Read(table) : [];
        var chain = isRegression ? NumberTarget.ChainOf(table, numbers, weights) : null;
        var schema = SchemaOf(table, counts, options, chain);
        TableReview.Require(table, schema);
        var rows = new Binder(schema).Bind(table);
        var labels = isRegression ? new int[rows.Count] : schema.ClassesOf(table.Labels!);
        var start = StartOf(schema, RowWeights.Totals(labels, schema.ScoreCount, row => weights[row]), options);
        var directions = Directions.Of(table, start, options);
        var codings = CodingPlan.For(schema, rows, directions, options, cancellation);
        if (codings.Length == 0)
        {
            throw TableReview.NothingToLearnFrom(table, schema);
        }

        var settings = TrainingSettings.For(options, schema, table.RowCount, labels.Distinct().Count());
        var repeats = new Repeats(table);
        var groups = Folds.Groups(whole, options.Group, repeats, least: 2);
        var folds = Folds.Deal(table, groups, settings.Folds, options.Seed);
        var warnings = TableReview.Warnings(schema, rows, labels, repeats, options);
        var unlabelled = Enumerable.Range(0, numbers.Length).Where(row => double.IsNaN(numbers[row])).ToList();
        var data = new TrainingData
        {
            Schema = schema,
            Settings = settings,
            Columns = rows.Columns,
            Codings = codings,
            Labels = labels,
            Numbers = numbers,
            Weights = options is { Weight: null, Balance: false } ? [] : weights,
            Directions = directions,
            HeldOutBy = HoldOut(rows, labels, folds, settings, [.. options.Part.SetAside, .. unlabelled]),
            Start = start,
            StartScores = Scores(start, rows, options.Threads, cancellation),
            Threads = options.Threads,
            Warnings = [.. OnUnlabelled(table, unlabelled), .. warnings],
        };
        return settings.Card is null ? data : data with { TeacherScores = Teacher.Scores(data, cancellation) };
    }

    /// <summary>The schema for a table with labels, whose classes have so many rows each.</summary>
    public static Schema SchemaOf(Table table, int[] counts, LearnOptions options, TargetChain? chain = null)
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
            [.. labels.Categories.Where((_, code) => chain is null && counts[code] > 0)],
            table.Image,
            options.Rules is null ? null : new LazyRules(options.Rules))
        {
            Reading = table.Reading,
            Chain = chain,
        };
        return options.From is null
            ? schema
            : ClassifierUnion.Join(options.From.Schema, schema, firstDecidesKinds: true);
    }

    /// <summary>The model that training starts from: an earlier one, or just how common each class is.</summary>
    public static Classifier StartOf(Schema schema, double[] sizes, LearnOptions options) => options.From is { } earlier
        ? new Classifier(schema, ClassifierUnion.Translate(earlier, schema), earlier.Record)
        : new Classifier(schema, options.Exact ? [] : HeadStarts(sizes), TrainingRecord.None);

    /// <summary>For each class, each row's score, very low where the rules exclude it.</summary>
    public static float[][] Scores(Classifier classifier, BoundRows rows, int threads, CancellationToken cancellation)
    {
        var scores = classifier.Scorer.Score(rows.Columns, threads, cancellation);
        for (var row = 0; row < rows.Count && rows.Allowed is not null; row++)
        {
            for (var classNumber = 0; classNumber < scores.Length; classNumber++)
            {
                scores[classNumber][row] += rows.Allows(row, classNumber) ? 0 : Excluded;
            }
        }

        return scores;
    }

    private static IEnumerable<Diagnostic> OnUnlabelled(Table table, List<int> rows) => rows.Take(1).Select(
        first => Diagnostic.Warning(
            $"left out {Phrase.Count(rows.Count, "row")} with no number in '{table.Target}'", table.Locate(first)));

    private static bool IsNeeded(string column, LearnOptions options) =>
        (options.Rules?.Columns ?? []).Concat(options.From?.ColumnNames ?? [])
            .Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>For each class, an atom that every row misses, weighted by how common the class is.</summary>
    private static WeightedAtom[] HeadStarts(double[] sizes)
    {
        // A class may have rows, and no weight.
        var logs = Array.ConvertAll(sizes, size => Math.Log(Math.Max(size, 0.01)));
        var mean = logs.Average();
        var atoms = logs.Select((log, classNumber) => new WeightedAtom([], classNumber, (float)(log - mean)));
        return [.. atoms.Where(atom => Math.Abs(atom.Weight) > 1e-6)];
    }

    private static byte[] HoldOut(BoundRows rows, int[] labels, int[] folds, TrainingSettings settings, int[] setAside)
    {
        var sizes = labels.CountBy(label => label).ToDictionary();
        var heldOutBy = new byte[rows.Count];
        for (var row = 0; row < heldOutBy.Length; row++)
        {
            var fold = sizes[labels[row]] == 1 ? int.MaxValue : folds[row];
            heldOutBy[row] = !rows.Allows(row, labels[row]) ? TrainingData.Everybody
                : fold < settings.TestedFolds ? (byte)fold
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
