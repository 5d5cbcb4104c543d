using AmlDl.Learning;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Rules;
using AmlDl.Tables;

namespace AmlDl.Tests.Proving;

/// <summary>What a <see cref="SmallModel"/> has beyond numbers and categories.</summary>
public enum Shape
{
    Plain,
    Pairs,
    Dates,
    TameRules,
    DupleRules,
}

/// <summary>
/// A random model over so few values that every row can be predicted. Its weights are small and alike, so that ties
/// are common; half of the time they are tenths, which floats do not add exactly.
/// </summary>
internal sealed class SmallModel
{
    public static readonly string[] Colours = ["red", "dark blue", "it's \"green\", <b>"];

    private static readonly DateTime FirstDay = new(2024, 2, 20);

    private readonly Random random;
    private readonly Shape shape;

    public SmallModel(Random random, Shape shape)
    {
        (this.random, this.shape) = (random, shape);
        var hasRules = shape is Shape.TameRules or Shape.DupleRules;
        string[] classes = [.. new[] { "no", "yes", "maybe" }.Take(new[] { 2, 3, 0 }[random.Next(hasRules ? 2 : 3)])];
        var (kind, low, high) = shape == Shape.Dates ? (ColumnKind.Date, Days(0), Days(20)) : (ColumnKind.Number, 0, 4);
        Input[] inputs =
        [
            new("a", kind, []) { Profile = new("", 9, 0, low, high, (low + high) / 2) },
            new("b", ColumnKind.Number, []) { Profile = new("", 9, random.Next(2), 0, 4, 1) },
            new("colour", ColumnKind.Category, Colours) { Profile = new(null, 9, random.Next(2), 1, 0, 1) },
        ];
        Schema = new Schema(inputs, "answer", classes, null, null)
        {
            Chain = classes is [] ? TargetChain.Around(centre: 1, spread: 1, double.NegativeInfinity) : null,
        };
        if (hasRules)
        {
            var rules = LoadRules(RandomRules.Of(random, shape, classes), shape);
            Schema = Schema with
            {
                Inputs = [.. inputs, .. rules.Features.Select(Input.Derived)],
                Rules = new LazyRules(rules),
            };
        }

        var unit = random.Next(2) == 0 ? 1 : 0.1;
        WeightedAtom Atom(int _) => new(
            Conditions(random.Next(4)),
            random.Next(Schema.ScoreCount),
            (float)(unit * random.Next(1, 4) * (random.Next(2) * 2 - 1)));
        Model = new Classifier(Schema, [.. Enumerable.Range(0, random.Next(1, 10)).Select(Atom)], TrainingRecord.None);

        double[] numbers = shape == Shape.Pairs ? Steps(-4, 7, 0.25) : Steps(-1, 5, 0.5);
        double[] days = [.. Steps(-48, 68, 1).SelectMany(day => new[] { 0, 3, 12, 20 }.Select(h => Days(day, h)))];
        IEnumerable<double> Values(int column, double[] some) =>
            inputs[column].Profile.Missing > 0 ? some.Append(double.NaN) : some;
        var rows =
            from a in shape == Shape.Dates ? days : numbers
            from b in Values(1, shape == Shape.Dates ? Steps(0, 4, 1) : numbers)
            from colour in Values(2, [0, 1, 2])
            select new[] { a, b, colour };
        Rows = [.. rows];
    }

    public Schema Schema { get; }

    public Classifier Model { get; }

    /// <summary>A row for each way in which the conditions can come out, in real numbers.</summary>
    public double[][] Rows { get; }

    public IRowRules LoadRules(string text, Shape language)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write(language == Shape.TameRules ? "rules.xml" : "rules.aml", text);
        return RowRules.Load(path, ["a", "b", "colour"], "answer", Schema.Classes, Limits.Default, []);
    }

    public string[] CellsOf(double[] row) =>
        [.. Enumerable.Range(0, 3).Select(column => Schema.Inputs[column].TextOf(row[column]) ?? "")];

    public string CsvOf(IEnumerable<double[]> rows) => "a,b,colour\n" + string.Concat(rows.Select(CellsOf)
        .Select(cells => $"{cells[0]},{cells[1]},{(cells[2] is "" ? "" : $"\"{cells[2].Replace("\"", "\"\"")}\"")}\n"));

    public Table TableOf(IEnumerable<double[]> rows)
    {
        using var folder = new ScratchFolder();
        return Model.LoadTable(folder.Write("rows.csv", CsvOf(rows)));
    }

    /// <summary>The rows with the columns that the rules derive.</summary>
    public double[][] Bound(Table table)
    {
        var columns = new Binder(Schema).Bind(table).Columns;
        return [.. Enumerable.Range(0, table.RowCount).Select(row => Array.ConvertAll(columns, each => each[row]))];
    }

    public Condition[] Conditions(int count) => [.. Enumerable.Range(0, count).Select(_ => RandomCondition())];

    private static double Days(double day, int hour = 0) => Cell.OfDate(FirstDay.AddDays(day).AddHours(hour)).Number;

    private static double[] Steps(double first, double last, double step) =>
        [.. Enumerable.Range(0, (int)((last - first) / step) + 1).Select(i => first + (i * step))];

    private Condition RandomCondition()
    {
        var (column, isNegated) = (random.Next(Schema.Inputs.Length), random.Next(4) == 0);
        if (Schema.Inputs[column].Categories is [_, ..] names && random.Next(8) > 0)
        {
            return Condition.IsAmong(column, [random.Next(names.Length), random.Next(names.Length)], isNegated);
        }

        var (feature, cuts) = (shape, column, random.Next(4)) switch
        {
            (_, > 1, _) => (new Feature(column), []),
            (Shape.Pairs, _, < 2) => (new Feature(column, 1 - column, random.Next(4) == 0 ? 1 : -1), Steps(-1, 2, 1)),
            (Shape.Dates, 0, 0) => (new Feature(0, Part: DatePart.Weekday), Steps(1.5, 6.5, 1)),
            (Shape.Dates, 0, 1) => (new Feature(0, Part: DatePart.Hour), [0.5, 5.5, 17.5]),
            (Shape.Dates, 0, _) => (new Feature(0), [Days(0), Days(1), Days(3), Days(20)]),
            _ => (new Feature(column), Steps(0, 3, 1)),
        };
        double[] bounds = [double.NegativeInfinity, .. cuts, double.PositiveInfinity];
        var low = random.Next(2) == 0 ? 0 : random.Next(bounds.Length - 1);
        var high = low > 0 && random.Next(3) > 0 ? bounds.Length - 1 : random.Next(low + 1, bounds.Length);
        return new Condition(feature, bounds[low], bounds[high], isNegated);
    }

    public override string ToString() => Model.Export(ExportFormat.Text);
}
