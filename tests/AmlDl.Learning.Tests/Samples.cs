namespace AmlDl.Learning.Tests;

/// <summary>Short ways to learn from a table.</summary>
internal static class Samples
{
    public static Classifier Learn(Table table, LearnOptions options = null) => Run(table, options).Classifier;

    public static LearnResult Run(Table table, LearnOptions options = null) =>
        Learner.Learn(table, options ?? new LearnOptions { Rounds = 8 }, null, CancellationToken.None);

    /// <summary>Houses whose price rises with the area and falls with the age, and is less certain if large.</summary>
    public static Table Prices(int rows, int seed) => Generate("area,age,town,class", rows, seed, random =>
    {
        var (area, age, town) = (random.Next(30, 200), random.Next(80), random.Next(8));
        var price = 50 + (2 * area) - age + (town % 3 == 0 ? 60 : 0) + (area * (random.NextDouble() - 0.5) / 2);
        return $"{area},{(random.Next(10) == 0 ? null : age)},t{town},{price + 100:F2}";
    });

    /// <summary>Loans whose odds of a yes rise with the income, fall with the debt, and depend on the state.</summary>
    public static Table Loans(int rows, int seed) => Generate("income,debt,state,noise,class", rows, seed, random =>
    {
        var (income, debt, state) = (random.Next(10_000, 90_000), random.NextDouble(), random.Next(6));
        var odds = Math.Exp((income > 50_000 ? 1.5 : -1.5) - (2 * debt) + (state is 1 or 4 ? 2 : 0));
        var label = random.NextDouble() * (1 + odds) < odds ? "yes" : "no";
        return $"{income},{debt:F3},s{state},{random.Next(1000)},{label}";
    });

    /// <summary>Rows of two classes, of a number, or of three classes.</summary>
    public static Table OfKind(string kind, int seed) => kind switch
    {
        "loans" => Loans(600, seed),
        "prices" => Prices(600, seed),
        _ => Mixed(600, seed, noise: 0.1),
    };

    /// <summary>All that a classifier says about each row.</summary>
    public static string[] Answers(Classifier classifier, Table table) =>
    [
        .. classifier.Predict(table, reasons: 2).Select(row =>
            $"{row.Label} {row.Confidence:R} {row.RunnerUp} {row.Value:R} {row.Low:R} {row.High:R} "
            + $"{string.Join('|', row.Reasons.Select(r => r.Conditions))}"),
    ];
}
