using System.Globalization;
using System.Text.RegularExpressions;
using AmlDl.Learning.Cards;
using AmlDl.Learning.Features;
using AmlDl.Learning.Training;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Cards;

public sealed class ScoreCardTests
{
    public static TheoryData<string, int, int> Shapes => new()
    {
        { "loans", 8, 3 }, { "loans", 1, 1 }, { "prices", 15, 2 }, { "prices", 40, 3 }, { "mixed", 12, 3 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_printed_points_add_up_to_what_is_predicted(string kind, int size, int conditions)
    {
        var (table, unseen) = (OfKind(kind, 1), OfKind(kind, 2));
        var learned = Learn(table, new LearnOptions { Size = size, Conditions = conditions });
        var model = Classifier.FromBytes(learned.ToBytes(), null);
        var lines = model.ScoreCard.Split('\n')[1..^1]
            .Select(line => Regex.Match(line, @"^ *(\S+) +([\d,]*)  (?:(\w+): )?(.*)$").Groups)
            .Select(cells =>
                (Points: Number(cells[1].Value), Rows: cells[2].Value, Class: cells[3].Value, Rule: cells[4].Value))
            .ToList();
        var atoms = model.Atoms.ToLookup(atom => atom.Describe(model.Schema));
        bool Meets(string rule, BoundRows rows, int row) =>
            rule == "base" || atoms[rule].First().IsMissedBy(rows.Columns, row);

        var (trained, fresh) = (new Binder(model.Schema).Bind(table), new Binder(model.Schema).Bind(unseen));
        Assert.InRange(model.AtomCount, 1, size);
        Assert.Equal(model.AtomCount, lines.Count(line => line.Rule != "base"));
        Assert.All(lines.Where(line => line.Rule != "base"), line => Assert.Equal(
            Enumerable.Range(0, table.RowCount).Count(row => Meets(line.Rule, trained, row)), Number(line.Rows)));
        foreach (var (row, prediction) in model.Predict(unseen).Index())
        {
            double Total(string name) =>
                lines.Where(line => line.Class == name && Meets(line.Rule, fresh, row)).Sum(line => line.Points);
            if (kind == "prices")
            {
                Assert.Equal(Total(""), prediction.Value, 1e-3);
            }
            else if (kind == "loans")
            {
                Assert.Equal(Total("") > 0 ? "yes" : "no", prediction.Label);
                Assert.Equal(1 / (1 + Math.Pow(2, -Total("") / 20)), prediction.Probabilities[1], 1e-4);
            }
            else
            {
                Assert.Equal(model.Classes.MaxBy(Total), prediction.Label);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Nothing_on_a_card_is_repeated_or_idle(string kind, int size, int conditions)
    {
        var table = OfKind(kind, 3);
        var model = Learn(table, new LearnOptions { Size = size, Conditions = conditions });
        var columns = new Binder(model.Schema).Bind(table).Columns;
        var rules = model.Atoms.Where(atom => atom.Conditions.Length > 0).ToList();
        string RowsOf(IEnumerable<Condition> all) => string.Concat(Enumerable.Range(0, table.RowCount)
            .Select(row => all.All(test => test.HoldsAt(columns, row)) ? '1' : '0'));

        Assert.Distinct(rules.Select(rule => (kind == "mixed" ? rule.Class : 0, RowsOf(rule.Conditions))));
        foreach (var (rule, test) in rules.SelectMany(rule => rule.Conditions, ValueTuple.Create))
        {
            var others = rule.Conditions.Where(other => other != test).ToList();
            var present = new Condition(test.Feature, double.NegativeInfinity, double.PositiveInfinity, false);
            Assert.InRange(rule.Conditions.Length, 1, conditions);
            Assert.False(test.Feature.IsPair);
            Assert.NotEqual(RowsOf(others), RowsOf(rule.Conditions));
            var saysOrMissing = test is { Negated: true, Set: null };
            Assert.True(!saysOrMissing || RowsOf([.. rule.Conditions, present]) != RowsOf(rule.Conditions));
        }
    }

    [Fact]
    public void The_rules_behind_a_table_are_found_in_round_words_at_about_their_size()
    {
        var model = Learn(Loans(4000, seed: 1), new LearnOptions { Size = LearnOptions.AutoSize });

        Assert.InRange(model.AtomCount, 3, 6);
        Assert.Matches(@"income (>|<=) 50000\b", model.ScoreCard);
        Assert.Matches("state (not )?in s1, s4", model.ScoreCard);
        Assert.DoesNotContain("noise", model.ScoreCard);
        Assert.True(model.Record.Curve[^1].AtomCount > model.AtomCount);
    }

    [Fact]
    public void The_gain_of_a_condition_is_what_fitting_all_weights_again_gains() => Seeded.ForAll(5, random =>
    {
        var data = Preparation.Prepare(Prices(150, random.Next()), new LearnOptions { Size = 3 }, default);
        var rows = new CardRows(data, data.Encode(1, default), fold: 0);
        var fit = new CardGrower(rows, 2).Grow(CardFit.Of(rows, []), 3, default);
        var finder = new ConditionFinder(rows.Coded) { Ridge = CardFit.Ridge };
        var found = new List<FoundCondition>();

        finder.Find(fit.Scan(0, []), rows.Places, [0, 1, 2], 0, found);

        double GainOf(CodeTest test) => 2 * (fit.Loss - fit.With(rows.TermOf(0, [test])).Loss);
        Assert.All(found, best => Assert.Equal(GainOf(best.Test), best.Merit, 0.03));
        var thresholds = Enumerable.Range(0, rows.Coded.CutsOf(1)).Select(last => CodeTest.Between(1, 0, last));
        Assert.True(found.Where(best => best.Test.Coding == 1).Max(best => best.Merit) > thresholds.Max(GainOf) - 0.03);
    });

    [Theory]
    [InlineData("a,class\nx,n\ny,y")]
    [InlineData("a,class\n1,n\n,y\n2,n")]
    [InlineData("a,b,class\ninf,1e308,n\n-inf,-1e308,y\n3,5e-324,z\n4,0,y")]
    [InlineData("a,class\n1,0.5\n2,1.5\n3,7")]
    public void A_tiny_table_gives_a_card(string csv) => Assert.All([5, LearnOptions.AutoSize], size =>
    {
        var model = Learn(Parse(csv), new LearnOptions { Size = size });

        Assert.Contains("base", Classifier.FromBytes(model.ToBytes(), null).ScoreCard);
    });

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
