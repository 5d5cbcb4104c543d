using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Prediction;

public sealed class MergeTests
{
    private static readonly Table Unseen = Mixed(1000, seed: 9);
    private static readonly Classifier Small = Learn(Mixed(60, seed: 1, noise: 0.1));
    private static readonly Classifier Large = Learn(Mixed(180, seed: 2, noise: 0.1));

    [Fact]
    public void The_scores_of_a_union_are_the_mean_by_rows_of_those_of_its_parts()
    {
        // Other columns in another order, and a category that the first model has not seen.
        var other = Learn(Generate("Colour,SIZE,class", 120, 3, random => random.Next(3) switch
        {
            0 => (FormattableString)$"red,{random.Next(10)},a",
            1 => $"amber,{random.Next(5)},b",
            _ => $"green,{random.Next(3, 10)},c",
        }));

        var union = Classifier.Merge(other, Small);

        var expected = Scores(Small).Zip(Scores(other), (small, large) => (small + (2 * large)) / 3);
        Assert.All(expected.Zip(Scores(union)), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Fact]
    public void Order_grouping_and_repetition_do_not_matter()
    {
        var third = Learn(Mixed(90, seed: 3));

        AssertAlike(Classifier.Merge(Classifier.Merge(Small, Large), third), Classifier.Merge(third, Large, Small));
        AssertAlike(Small, Classifier.Merge(Small, Small));
        Assert.Equal(Small.AtomCount, Classifier.Merge(Small, Small).AtomCount);
    }

    [Fact]
    public void A_union_of_models_of_different_rows_beats_their_average()
    {
        var parts = Enumerable.Range(10, 4).Select(seed => Learn(Mixed(70, seed, noise: 0.1))).ToArray();

        Assert.True(
            Classifier.Merge(parts).Score(Unseen).Accuracy > parts.Average(part => part.Score(Unseen).Accuracy));
    }

    [Fact]
    public void Models_that_each_lack_a_class_make_one_that_knows_them_all()
    {
        Classifier[] parts =
            [.. Enumerable.Range(0, 3).Select(k => Learn(Iris.Where(row => Iris.Labels.Codes[row] != k)))];

        var union = Classifier.Merge(parts);

        Assert.InRange(union.Score(Iris).Accuracy, 0.93, 1);
        AssertSays("not every model knows", ClassifierUnion.Warnings(parts, union));
    }

    [Fact]
    public void Models_of_other_targets_or_kinds_of_column_are_refused()
    {
        AssertRefused("one model predicts 'class' and the other 'species'", () => Classifier.Merge(Small, Learn(Iris)));
        AssertRefused(
            "column 'size' holds numbers for one model and categories for the other",
            () => Classifier.Merge(Small, Learn(Parse("size,class\nbig,a\nsmall,b"))));
    }

    [Fact]
    public void Going_on_from_a_model_keeps_its_atoms_and_improves_on_it()
    {
        var later = Learn(Mixed(500, seed: 4), new LearnOptions { From = Small, Rounds = 5 });

        string[] Conjunctions(Classifier model) => [.. model.Atoms.Select(atom => atom.Describe(model.Schema))];
        Assert.Empty(Conjunctions(Small).Except(Conjunctions(later)));
        Assert.True(later.Score(Unseen).Accuracy > Small.Score(Unseen).Accuracy + 0.03);
        Assert.Equal((560, 13), (later.Record.Rows, later.Record.Rounds));
    }

    [Fact]
    public void Going_on_can_add_a_class()
    {
        var two = Learn(Iris.Where(row => Iris.Labels.Codes[row] != 2));

        var three = Learn(Iris, new LearnOptions { From = two });

        Assert.InRange(three.Score(Iris).Accuracy, 0.95, 1);
    }

    private static IEnumerable<float> Scores(Classifier model) =>
        model.Scorer.Score(new Binder(model.Schema).Bind(Unseen).Columns, 1, default).SelectMany(scores => scores);

    private static void AssertAlike(Classifier one, Classifier other) =>
        Assert.All(Scores(one).Zip(Scores(other)), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
}
