using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;
using AmlDl.Learning.Proving;
using AmlDl.Rules;

namespace AmlDl.Tests.Proving;

/// <summary>
/// Verdicts and reasons against the predictions for every row, by each way of searching alone and by all.
/// </summary>
public class BruteForceTests
{
    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_claim_about_rows_holds_just_if_none_breaks_it(Shape shape) => ForWorlds(shape, world =>
    {
        for (var i = 0; i < 4; i++)
        {
            var conditions = world.Small.Conditions(world.Random.Next(4));
            var (head, fails) = world.RandomHead();
            var premise = string.Join(" and ", conditions.Select(each => each.Describe(world.Small.Schema)));
            var text = conditions is [] ? head : $"{head} if {premise}";
            var meeting = world.Rows.Where(row => conditions.All(each => each.Holds(each.Feature.ValueIn(row.Values))));
            var claim = new ClaimReader(world.Space, text, new SourceLocation("claim")).Read();
            world.Compare(claim, meeting.Any(row => fails(row.Prediction)), rows => fails(rows[0].Prediction));
            if (shape != Shape.Pairs)
            {
                Assert.Equal(meeting.Any(), new Trial(claim, TimeSpan.MaxValue, default).Screen() is null);
            }
        }
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_column_is_ignored_just_if_no_two_rows_show_otherwise(Shape shape) => ForWorlds(shape, world =>
    {
        var column = world.Random.Next(3);
        static object Answer(RowPrediction prediction) => (prediction.Label, prediction.Value);
        var matters = world.Lines(column).Any(line => line.DistinctBy(row => Answer(row.Prediction)).Count() > 1);
        world.Compare(
            new IgnoresClaim("ignores", world.Space, column),
            matters,
            rows => !Answer(rows[0].Prediction).Equals(Answer(rows[1].Prediction)));
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_direction_holds_just_if_no_step_goes_against_it(Shape shape) => ForWorlds(shape, world =>
    {
        var (column, sign) = (world.Random.Next(2), world.Random.Next(2) * 2 - 1);
        var steps =
            from line in world.Lines(column)
            let rising = line.Where(row => !double.IsNaN(row.Values[column])).ToList()
            from step in rising.Zip(rising.Skip(1))
            select sign * (step.Second.Score - step.First.Score);
        if (world.Small.Schema.Classes.Length <= 2)
        {
            world.Compare(
                new DirectionClaim("direction", world.Space, column, sign),
                steps.Any(step => step < 0),
                rows => sign * (rows[1].Score - rows[0].Score) < 0);
        }
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Rules_are_obeyed_just_if_no_row_gets_an_excluded_class(Shape shape) => ForWorlds(shape, world =>
    {
        if (shape == Shape.Dates || world.Small.Schema.Classes is not [_, ..] classes)
        {
            return;
        }

        var language = world.Random.Next(2) == 0 ? Shape.TameRules : Shape.DupleRules;
        var rules = world.Small.LoadRules(RandomRules.Of(world.Random, language, classes), language);
        var judge = rules.CreateJudge(classes);
        bool Breaks(World.Row row)
        {
            var allowed = Array.ConvertAll(classes, _ => true);
            var columns = rules.Columns.Select(name => Array.IndexOf(world.Small.Model.InputNames, name));
            judge.Judge(
                [.. columns.Select(i => world.Small.Schema.Inputs[i].CellOf(row.Values[i]))],
                new bool[rules.Features.Count],
                allowed);
            return row.Prediction.Class >= 0 && !allowed[row.Prediction.Class] && allowed.Contains(true);
        }

        world.Compare(
            new RulesClaim("rules", world.Space.Sums, rules), world.Rows.Any(Breaks), rows => Breaks(rows[0]));
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_reason_fits_its_row_suffices_and_has_nothing_to_spare(Shape shape) => ForWorlds(shape, world =>
    {
        var some = world.Random.GetItems(world.Rows, 4);
        var justified =
            world.Small.Model.Justify(world.Small.TableOf(some.Select(row => row.Values)), TimeSpan.MaxValue);
        foreach (var (row, prediction) in some.Zip(justified).Where(each => each.Second.Class >= 0))
        {
            var head = world.Small.Schema.Chain is null ? "no" : "prediction > 0";
            var claim =
                new ClaimReader(world.Space, $"{head} if {prediction.Sufficient}", new SourceLocation("")).Read();
            var conditions = ((RowClaim)claim).Conditions.SelectMany(Bounds).ToList();
            bool Meets(World.Row other, IEnumerable<Condition> all) =>
                all.All(each => each.Holds(each.Feature.ValueIn(other.Values)));
            bool Forces(IEnumerable<Condition> all) => world.Rows.Where(other => Meets(other, all)).All(other =>
                other.Prediction.Label == prediction.Label
                    && Math.Round(other.Prediction.Value, 4).Equals(Math.Round(prediction.Value, 4)));
            Assert.True(Meets(row, conditions), $"not true of its row: {prediction.Sufficient}");
            Assert.True(Forces(conditions), $"not sufficient: {prediction.Sufficient}");
            if (shape != Shape.Pairs)
            {
                Assert.True(prediction.Sufficient.IsMinimal);
                Assert.All(
                    conditions,
                    spared => Assert.False(Forces(conditions.Except([spared])), $"{prediction.Sufficient}"));
            }
        }
    });

    /// <summary>A range of a column counts as two conditions.</summary>
    private static Condition[] Bounds(Condition whole) =>
        whole is { Feature.IsColumn: true, Set: null, HasLow: true, HasHigh: true }
        ? [whole with { Low = double.NegativeInfinity }, whole with { High = double.PositiveInfinity }]
        : [whole];

    // The shapes with many rows get fewer cases.
    private static int CasesOf(Shape shape) => shape is Shape.Pairs or Shape.Dates ? 20 : 100;

    private static void ForWorlds(Shape shape, Action<World> check) => Seeded.ForAll(CasesOf(shape), random =>
    {
        var world = new World(random, shape);
        try
        {
            check(world);
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"{world.Small}", failure);
        }
    });

    private sealed class World
    {
        private readonly Shape shape;

        public World(Random random, Shape shape)
        {
            (Random, this.shape) = (random, shape);
            Small = new SmallModel(random, shape);
            Space = new RowSpace(new ScoreSums(Small.Model), Small.Schema);

            // The judge alone says which rows the rules can read.
            var rules = Small.Schema.Rules?.Value as TameRowRules;
            bool IsRead(double[] row) => rules?.Given.All(given =>
                Array.IndexOf(Small.Model.InputNames, rules.Columns[given.Column]) is var column
                && ParamCells.Read(given.Param, Small.Schema.Inputs[column].CellOf(row[column])) is not null) != false;
            Rows = Predict([.. Small.Rows.Where(IsRead)]);
        }

        public Random Random { get; }

        public SmallModel Small { get; }

        public RowSpace Space { get; }

        public Row[] Rows { get; }

        /// <summary>The rows that differ in one column only, in its order.</summary>
        public IEnumerable<IEnumerable<Row>> Lines(int column) =>
            Rows.GroupBy(row => (row.Values[(column + 1) % 3], row.Values[(column + 2) % 3]));

        public (string Head, Func<RowPrediction, bool> Fails) RandomHead()
        {
            if (Small.Schema.Classes is [_, ..] classes)
            {
                var (label, isDenied) = (classes[Random.Next(classes.Length)], Random.Next(2) == 0);
                return (isDenied ? $"not {label}" : label, row => row.Label == label == isDenied);
            }

            var relation = Random.GetItems([Relation.Less, Relation.AtMost, Relation.AtLeast, Relation.Greater], 1)[0];
            var bound = Math.Round(Rows[Random.Next(Rows.Length)].Prediction.Value, 4);
            return (
                $"prediction {relation.Symbol()} {bound}",
                row => !relation.Holds(row.Value, bound) || !relation.Holds(Math.Round(row.Value, 4), bound));
        }

        /// <summary>
        /// Floats let a sum of two columns do a little more than real numbers, so a witness has the last word.
        /// </summary>
        public void Compare(Claim claim, bool fails, Func<Row[], bool> showsFailure)
        {
            foreach (var means in new[] { Means.All, Means.Circuit, Means.Boxes })
            {
                var question = claim.ToQuestion(isPlain: false);
                var hunt = new Hunt(question, means).Run(rounds: 5, default);
                var story = $"{claim.Text}, by {means}";
                Assert.False(hunt.IsProved && fails, $"a false proof: {story}");
                Assert.True(
                    hunt.Witness is not null || hunt.IsProved || means == Means.Boxes
                        || (shape == Shape.Pairs && (!fails || means != Means.All)),
                    $"undecided: {story}");
                if (hunt.Witness is { } row)
                {
                    Assert.True(fails || shape == Shape.Pairs, story);
                    Assert.True(
                        showsFailure(Predict(question.Varied is { } varied ? Twins.Split(row, varied) : [row])), story);
                }
            }

            if (fails)
            {
                var result = new Trial(claim, TimeSpan.MaxValue, default).Run();
                var tables = result.Witness.Select(row => Table.OfRow(row.Cells, Small.Schema.Wanted));
                Assert.Equal(ClaimVerdict.Fails, result.Verdict);
                Assert.True(showsFailure([.. tables.SelectMany(Predict)]), claim.Text);
            }
        }

        private Row[] Predict(double[][] rows) => Predict(Small.TableOf(rows));

        private Row[] Predict(Table table) =>
            [.. Small.Bound(table).Zip(Small.Model.Predict(table, threads: 1), RowOf)];

        private Row RowOf(double[] values, RowPrediction prediction) => new(
            values, prediction, Small.Model.Scorer.Score(values) is [var no, var yes] ? yes - no : prediction.Value);

        public sealed record Row(double[] Values, RowPrediction Prediction, double Score);
    }
}
