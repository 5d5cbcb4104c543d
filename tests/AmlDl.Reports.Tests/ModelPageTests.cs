using AmlDl.Learning;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Reports.Classifiers;
using AmlDl.Reports.Models;
using AmlDl.Tables;

namespace AmlDl.Reports.Tests;

public sealed class ModelPageTests
{
    private static readonly WeightedAtom[] Atoms =
    [
        new([Above(new Feature(0))], Class: 0, Weight: 1.5f, Strength: 9),
        new([Above(new Feature(1, 2, -1))], Class: 1, Weight: -0.5f, Strength: 1),
    ];

    [Fact]
    public void A_short_list_of_atoms_keeps_the_smallest()
    {
        var embedding = new EmbeddingBuilder().Include(["a"], ["b"]).Include(["b"], ["c"]).Build();
        var model = Engine.Local.BuildModel(embedding, new ModelOptions { Method = ModelMethod.Full }).Model;

        var page = ModelPage.Of("chain.amlm", model, mostListed: 2);

        Assert.Equal([1, 2], page.Listed("atoms").Select(atom => model.Atom(atom).Length));
        Assert.StartsWith("2 of 3 atoms", Assert.Single(page.LeftOut));
        Assert.EndsWith("as text a ≤ b b ≤ c", page.Text("order"));
    }

    [Fact]
    public void A_classifier_shows_its_curve_confusion_columns_and_sentences()
    {
        var record = TrainingRecord.None with
        {
            Rounds = 2,
            Curve = [new(1, 10, 0.5, 0.7, 1), new(2, 20, 0.75, 0.6, 1)],
            Evaluation = new Evaluation(["cat", "dog"], [[3, 1], [0, 4]], Figures.None),
            EvaluatedOn = "test rows",
        };

        var page = ClassifierPage.Of("pets.amlm", new(SchemaOf("a", "b", "c", "d"), Atoms, record));

        Assert.Equal("predicts pet, right on 87.5% of test rows", page.Verdict);
        Assert.EndsWith("1 10 50.0% 0.700 2 20 75.0% 0.600", page.Text("curve"));
        Assert.EndsWith("cat dog Recall cat 3 1 75.0% dog 0 4 100.0% Precision 100.0% 80.0%", page.Text("confusion"));
        Assert.EndsWith("a 90.0% b 5.0% c 5.0%", page.Text("columns"));
        Assert.EndsWith("cat if a > 7 +1.50 not dog if b - c > 7 −0.50", page.Text("atoms"));
        Assert.DoesNotContain(page.Sections, section => section.Id == "pictures");
    }

    [Fact]
    public void A_score_card_is_shown_whole_with_its_calibration_and_effects()
    {
        var figures = Figures.None with { Rows = 8, Loss = 0.4, Auc = 0.9, Calibration = [new(8, 0.5, 0.25)] };
        var record = TrainingRecord.None with
        {
            Rows = 100,
            Point = ScoreCard.LogOddsOfPoint,
            Evaluation = new Evaluation(["cat", "dog"], [[3, 1], [0, 4]], figures),
            Effects = [new(0, [1, 9], [[0, 1.5f], [0.25f, 0]])],
        };
        var rule = Atoms[0] with { Weight = (float)(40 * ScoreCard.LogOddsOfPoint), Support = 0.3f };

        var page = ClassifierPage.Of("pets.amlm", new(SchemaOf("a"), [rule], record));

        Assert.EndsWith("base points 0 if a > 7 -40 30", page.Text("card"));
        Assert.Contains("Logarithmic loss 0.400 0.693 AUC 0.900 0.500", page.Text("calibration"));
        Assert.EndsWith("50.0% 25.0% 8", page.Text("calibration"));
        Assert.EndsWith("1 0.25 9 -1.5", page.Text("effects"));
        Assert.DoesNotContain(page.Sections, section => section.Id == "atoms");
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e12)]
    public void A_model_of_a_number_is_drawn_at_any_scale_and_on_every_kind_of_column(double unit)
    {
        var rows = Enumerable.Range(0, 120).Select(i => new
        {
            Day = new DateOnly(2024, 1, 1).AddDays(i % 40),
            Town = $"t{i % 3}",
            Size = unit * (i % 7),
            Price = unit * ((i % 40) + (i % 3 * 20) + (i % 7 * 3)),
        });
        var table = Table.FromRows(rows, new TableOptions { Target = "Price" });

        var page = ClassifierPage.Of("m", Engine.Local.Learn(table, new() { Task = LearnTask.Regression }).Classifier);

        Assert.StartsWith("predicts Price, with R² 0.9", page.Verdict);
        Assert.Equal(["curve", "calibration", "columns", "effects", "atoms"], page.Sections.Select(part => part.Id));
        Assert.All(["2024-01-", " t2 "], words => Assert.Contains(words, page.Text("effects")));
        Assert.DoesNotMatch("NaN|Infinity", string.Concat(page.Sections.Select(part => part.Body)));
    }

    [Fact]
    public void A_classifier_without_atoms_or_a_record_says_what_it_lacks()
    {
        var page = ClassifierPage.Of("empty.amlm", new Classifier(SchemaOf("pixel_0_0"), [], TrainingRecord.None));

        Assert.Contains("no curve", page.Text("curve"));
        Assert.Contains("no scores", page.Text("confusion"));
        Assert.DoesNotContain("NaN", page.Html());
    }

    [Fact]
    public void Pictures_place_pixels_by_name_and_turn_with_the_signs_of_weight_and_factor()
    {
        var schema = SchemaOf("pixel_0_2", "pixel_1_0", "pixel_1_1");

        var grid = PixelGrid.Of(OutlineOf(schema));
        var pictures = new AtomPictures(OutlineOf(schema), grid);

        Assert.Equal((3, 2), (grid.Width, grid.Height));
        Assert.Equal(new() { [(2, 0)] = 3 }, pictures.Evidence(0));
        Assert.Equal(new() { [(0, 1)] = -1, [(1, 1)] = 1 }, pictures.Evidence(1));
        Assert.Equal([(2, 0, -1)], grid.Wishes(new ReadableCondition(Above(new Feature(0)).Opposite, schema)));
        Assert.Null(PixelGrid.Of(OutlineOf(SchemaOf("pixel_0_0", "age"))));
    }

    private static ClassifierOutline OutlineOf(Schema schema) =>
        new(new Classifier(schema, Atoms, TrainingRecord.None));

    private static Condition Above(Feature feature) => new(feature, 7, double.PositiveInfinity, Negated: false);

    private static Schema SchemaOf(params string[] columns) =>
        new([.. columns.Select(name => new Input(name, ColumnKind.Number, []))], "pet", ["cat", "dog"], null, null);
}
