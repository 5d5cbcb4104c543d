using AmlDl.Core.Files;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Prediction;

public sealed class ClassifierTests
{
    private static readonly Table Unseen = Mixed(300, seed: 2);
    private static readonly Classifier Trained = Learn(Mixed(300, seed: 1, noise: 0.05));

    [Fact]
    public void Saving_and_loading_changes_no_prediction()
    {
        using var folder = new ScratchFolder();
        Trained.Save(folder.PathOf("m.amlm"));

        var loaded = Load(folder.PathOf("m.amlm"));

        Assert.Equal(Answers(Trained, Unseen), Answers(loaded, Unseen));
        Assert.Equal(Trained.ToBytes(), loaded.ToBytes());
    }

    [Fact]
    public void A_file_of_the_first_version_still_gives_its_predictions()
    {
        string Fixture(string name) => Repository.PathOf("tests", "AmlDl.Learning.Tests", "Fixtures", name);
        var stored = Table.Load(Fixture("version-1.csv"), new TableOptions { Target = "prediction" });

        var predictions = Load(Fixture("version-1.amlm")).Predict(stored);

        var confidence = (NumberColumn)stored.Columns[0];
        Assert.Equal(
            stored.Labels.Codes.Select(code => stored.Labels.Categories[code]), predictions.Select(p => p.Label));
        Assert.All(predictions.Index(), row => Assert.Equal(confidence[row.Index], row.Item.Confidence, 1e-4));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_damaged_section_is_an_input_error_or_still_a_classifier(bool isNumber)
    {
        var table = isNumber ? Prices(60, seed: 1) : Mixed(60, seed: 1);
        var model = ClassifierFile.ToModel(Learn(table, new LearnOptions { Rounds = 1 }));
        var rows = table.Take(5);
        var refused = 0;
        Seeded.ForAll(300, random =>
        {
            var bytes = model.Sections[ClassifierFile.Section].ToArray();
            bytes[random.Next(Math.Min(bytes.Length, 400))] ^= (byte)(1 << random.Next(8));
            var sections = new Dictionary<string, byte[]> { [ClassifierFile.Section] = bytes };
            var damaged = new Model(model.Constants, model.ConstantCount, model.Atoms) { Sections = sections };

            var failure = Record.Exception(() => Answers(ClassifierFile.FromModel(damaged, "m", NoRules), rows));

            Assert.True(failure is null or InputException, failure?.ToString());
            refused += failure is null ? 0 : 1;
        });
        Assert.InRange(refused, 30, 300);
    }

    [Fact]
    public void The_margin_is_the_sum_of_the_missed_atoms_and_the_reasons_are_the_heaviest_of_them()
    {
        var columns = new Binder(Trained.Schema).Bind(Unseen).Columns;
        static double Against(IEnumerable<WeightedAtom> atoms, int label) =>
            atoms.Where(atom => atom.Holds(label)).Sum(atom => (double)Math.Abs(atom.Weight));

        foreach (var (row, prediction) in Trained.Predict(Unseen, reasons: 3).Index())
        {
            var missed = Trained.Atoms.Where(atom => atom.IsMissedBy(columns, row)).ToList();
            double Lead(IEnumerable<WeightedAtom> atoms) =>
                Against(atoms, prediction.RunnerUpClass) - Against(atoms, prediction.Class);
            var leads = missed.Where(atom => atom.Conditions.Length > 0)
                .GroupBy(atom => atom.Describe(Trained.Schema))
                .ToDictionary(same => same.Key, Lead);
            var heaviest = leads.Values.Where(lead => lead > 1e-9).OrderDescending().Take(3).ToList();
            Assert.Equal(Enumerable.Range(0, 3).Min(k => Against(missed, k)), Against(missed, prediction.Class), 1e-4);
            Assert.Equal(Lead(missed), prediction.Margin, 1e-3);
            Assert.Equal(heaviest.Count, prediction.Reasons.DistinctBy(reason => reason.Conditions).Count());
            Assert.All(heaviest.Zip(prediction.Reasons), pair => Assert.Equal(pair.First, pair.Second.Weight, 1e-4));
            Assert.All(prediction.Reasons, reason => Assert.Equal(leads[reason.Conditions], reason.Weight, 1e-4));
            var against = leads.Values.Where(lead => lead < -1e-9).Order().Take(3);
            Assert.Equal(against, prediction.Against.Select(reason => reason.Weight), (a, b) => Math.Abs(a - b) < 1e-4);
        }
    }

    [Fact]
    public void More_thresholds_than_a_byte_can_count_are_scored_right()
    {
        var table = Generate("x,class", 300, 1, random => $"{random.Next(700)},a");
        var atoms = Enumerable.Range(0, 600).Select(i =>
            new WeightedAtom(
                [new Condition(new Feature(0), i, i % 2 == 0 ? double.PositiveInfinity : i + 40, false)], 0, 1));
        var rows = new BoundRows(table, [(NumberColumn)table.Columns[0]], [], null);

        var scores = new Scorer([.. atoms], 1).Score(rows.Columns, 1, default)[0];

        Assert.Equal(scores.Select((_, row) => (float)atoms.Count(atom => atom.IsMissedBy(rows.Columns, row))), scores);
    }

    [Fact]
    public void Sets_of_any_size_over_many_categories_are_scored_right() => Seeded.ForAll(20, random =>
    {
        double Category(int _) => random.Next(20) == 0 ? double.NaN : random.Next(701);
        NumberColumn[] rows = [new("x", Enumerable.Range(0, 300).Select(Category).ToArray())];
        Condition AnySet() => Condition.IsAmong(
            0, Enumerable.Range(0, 1 << random.Next(10)).Select(_ => random.Next(700)), random.Next(2) == 0);
        WeightedAtom[] atoms = [.. Enumerable.Range(0, 30).Select(_ => new WeightedAtom([AnySet(), AnySet()], 0, 1))];
        var scorer = new Scorer(atoms, 1);

        var scores = scorer.Score(rows, 1, default)[0];

        Assert.Equal(scores.Select((_, row) => (float)atoms.Count(atom => atom.IsMissedBy(rows, row))), scores);
        Assert.Equal(scores, scores.Select((_, row) => scorer.Score([rows[0][row]])[0]));
        Assert.Equal(
            atoms.Select(atom => Enumerable.Range(0, 300).Count(row => atom.IsMissedBy(rows, row))),
            scorer.Count(rows, 2, default));
    });

    [Fact]
    public void Conditions_read_in_the_words_of_the_table()
    {
        const double Any = double.PositiveInfinity;
        Condition[] conditions =
        [
            new(new Feature(0), 1.5, Any, false),
            new(new Feature(0), 1.5, 2, false),
            new(new Feature(1), -Any, 2, true),
            new(new Feature(1), -Any, Any, true),
            new(new Feature(1, 0, -0.5), -Any, 0, false),
            new(new Feature(4), 45322, Any, false),
            Condition.IsAmong(2, [2], negated: true),
            Condition.IsAmong(2, [2, 0]),
        ];

        Assert.Equal(
            [
                "size > 1.5", "1.5 < size <= 2", "(load > 2 or missing)", "load is missing", "load - 0.5 * size <= 0",
                "day > 2024-01-31", "colour != red", "colour in blue, red",
            ],
            conditions.Select(condition => condition.Describe(Trained.Schema)));
    }

    [Fact]
    public void Columns_are_matched_by_name_in_any_order_and_case()
    {
        var plain = Parse("size,load,colour,count,day,class\n3,4,red,1,2024-06-01,a\n3,2,blue,1,2024-06-01,c");
        var other = Parse("Class;DAY;extra;Count;Colour; Load ;size\na;1.6.2024;x;1;RED;4;3\nc;1.6.2024;y;1;blue;2;3");

        Assert.Equal(Answers(Trained, plain), Answers(Trained, other));
        AssertRefused("there is no column 'load'", () => Trained.Predict(Parse("size,colour,count,day,class\n1,,,,a")));
    }

    [Fact]
    public void Unseen_categories_and_labels_are_counted()
    {
        var table = Parse("size,load,colour,count,day,class\n3,1,pink,1,2024-06-01,c\n3,1,grey,1,2024-06-01,z");

        var evaluation = Trained.Score(table);

        Assert.Equal(0.5, evaluation.Accuracy);
        Assert.Equal(["a", "b", "c", "(unknown)"], evaluation.Classes);
        AssertSays("t.csv:2: warning: column 'colour' has 2 cells with a category that the model", evaluation.Warnings);
        AssertSays("found 1 row with a label that the model does not know", evaluation.Warnings);
    }

    [Fact]
    public void The_interval_is_that_of_Wilson()
    {
        var (low, high) = new Evaluation(["a", "b"], [[81, 0], [182, 0]], Figures.None).Interval;

        Assert.Equal(0.2553, low, 1e-4);
        Assert.Equal(0.3662, high, 1e-4);
    }

    private static Classifier Load(string path) => Classifier.Load(new InputFile(path), NoRules);

    private static IRowRules NoRules(byte[] bytes) => throw new InputException("these models have no rules");
}
