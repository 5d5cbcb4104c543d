using AmlDl.Learning.Prediction;
using AmlDl.Tables;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Prediction;

public sealed class RulesTests
{
    private static readonly Table Unseen = Mixed(300, seed: 2);

    private static readonly LearnResult Ruled =
        Run(Mixed(300, seed: 1), new LearnOptions { Rounds = 4, Rules = new NoLargeB(8) });

    [Fact]
    public void An_excluded_class_is_never_predicted_even_after_saving_merging_and_going_on()
    {
        var free = Learn(Mixed(300, seed: 3));
        var loaded =
            ClassifierFile.FromModel(ClassifierFile.ToModel(Ruled.Classifier), "m", bytes => new NoLargeB(bytes[0]));
        var large = Unseen.Where(row => Unseen.Columns[0].CellAt(row).Number > 8);
        Classifier[] bound =
        [
            Ruled.Classifier,
            loaded,
            Classifier.Merge(free, loaded),
            Learn(Unseen, new LearnOptions { From = loaded, Rounds = 2 }),
            Learn(Unseen, new LearnOptions { Size = 6, Rules = new NoLargeB(8) }),
        ];

        Assert.Contains(free.Predict(large), row => row.Label == "b");
        Assert.All(bound.SelectMany(model => model.Predict(large, reasons: 1)), row =>
        {
            Assert.DoesNotContain("b", new[] { row.Label, row.RunnerUp });
            Assert.StartsWith("not b: size is ", Assert.Single(row.Exclusions), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Training_rows_that_break_the_rules_are_listed_with_the_proof()
    {
        AssertSays("warning: the label 'b' breaks the rules: size is ", Ruled.Warnings);
        AssertSays("out of training for breaking the rules", Ruled.Warnings);
    }

    [Fact]
    public void What_the_rules_derive_is_learned_from()
    {
        Table Rows(int seed) => Generate("size,class", 200, seed, random =>
            random.Next(100_000) is var size ? (FormattableString)$"{size},{(size % 2 == 0 ? "a" : "c")}" : null);

        var classifier = Learn(Rows(1), new LearnOptions { Rounds = 3, Rules = new NoLargeB(8) });

        Assert.Equal(1, classifier.Score(Rows(2)).Accuracy);
        Assert.Equal(["size"], classifier.ColumnNames);
    }

    [Fact]
    public void A_row_that_the_rules_allow_no_class_gets_no_prediction()
    {
        var row = Parse("size,load,colour,count,day,class\n-1,4,red,1,2024-06-01,a");

        var evaluation = Ruled.Classifier.Score(row);

        Assert.Null(Ruled.Classifier.Predict(row)[0].Label);
        Assert.Equal(0, evaluation.Accuracy);
        AssertSays("t.csv:2: warning: the rules allow no class for 1 row", evaluation.Warnings);
    }

    [Fact]
    public void Models_with_different_rules_do_not_merge()
    {
        var other = Learn(Unseen, new LearnOptions { Rounds = 1, Rules = new NoLargeB(9) });

        AssertRefused("different rules", () => Classifier.Merge(Ruled.Classifier, other));
    }

    /// <summary>Excludes b above a size and every class below zero, and derives whether the size is even.</summary>
    private sealed class NoLargeB(byte limit, IReadOnlyList<string> classes = null) : IRowRules, IRowJudge
    {
        public IReadOnlyList<string> Columns => ["size"];

        public IReadOnlyList<string> Features => ["even"];

        public IRowJudge CreateJudge(IReadOnlyList<string> classes) => new NoLargeB(limit, classes);

        public IEnumerable<string> WordsOf(string column) => [];

        public RuleLogic ToLogic(RowTests tests, IReadOnlyList<string> classes) =>
            tests.ByJudge("a test", this, classes);

        public string ToText() => nameof(NoLargeB);

        public byte[] ToBytes() => [limit];

        public void Judge(ReadOnlySpan<Cell> cells, Span<bool> features, Span<bool> allowed)
        {
            features[0] = cells[0].Number % 2 == 0;
            for (var k = 0; k < allowed.Length; k++)
            {
                allowed[k] = cells[0].Number >= 0 && !(classes[k] == "b" && cells[0].Number > limit);
            }
        }

        public string WhyNot(ReadOnlySpan<Cell> cells, int excludedClass) => $"size is {cells[0]}";
    }
}
