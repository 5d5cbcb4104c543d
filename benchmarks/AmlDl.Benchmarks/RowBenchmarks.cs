using BenchmarkDotNet.Attributes;

namespace AmlDl.Benchmarks;

/// <summary>Predicts one row in memory, as a service does, with a small model of four columns.</summary>
[MemoryDiagnoser]
public class RowBenchmarks
{
    private readonly Loan[] loans;
    private readonly Classifier classifier;
    private int next;

    public RowBenchmarks()
    {
        var random = new Random(1);
        loans = [.. Enumerable.Range(0, 200).Select(_ =>
        {
            var (income, debt, town) = (random.Next(20, 90), random.NextDouble(), $"town {random.Next(5)}");
            var start = new DateOnly(2024, 1, 1).AddDays(random.Next(300));
            return new Loan(income, debt, town, start, IsRepaid: income > 40 && debt < 0.7);
        })];
        var table = Table.FromRows(loans, new TableOptions { Target = nameof(Loan.IsRepaid) });
        classifier = Engine.Local.Learn(table).Classifier;
        Console.WriteLine($"// {classifier.AtomCount} atoms");
    }

    private Loan Next => loans[next = (next + 1) % loans.Length];

    [Benchmark]
    public RowPrediction Row() => classifier.PredictRow(Next);

    [Benchmark]
    public RowPrediction RowWithReasons() => classifier.PredictRow(Next, reasons: 3);

    private sealed record Loan(int Income, double Debt, string Town, DateOnly Start, bool IsRepaid);
}
