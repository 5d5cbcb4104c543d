namespace AmlDl.Tables.Tests;

/// <summary>Random tables with every kind of cell, whose columns may change their habits far down the file.</summary>
internal static class MessyTables
{
    private static readonly DateTime Start = new(2020, 1, 1);

    /// <summary>Each gives a cell from a random number below a million and the number of its row.</summary>
    private static readonly Func<int, int, FormattableString>[] Habits =
    [
        (n, _) => $"{n % 3}",
        (n, _) => $"{n % 256}",
        (n, _) => $"{n}",
        (n, _) => $"{(n - 500_000) / 1000.0}",
        (n, _) => $"{n / 100.0:F2}",
        (n, _) => $"{n % 900:D3}",
        (n, _) => $"{n % 900:D4}",
        (n, _) => $"{(n % 10 == 0 ? "V" : "")}{n % 9000 / 10.0}",
        (n, _) => $"900719925474099{n % 9000:D4}",
        (_, row) => $"{row + 1}",
        (_, row) => $"R-{row}",
        (n, _) => $"it was {n} days ago",
        (n, _) => $"{Start.AddHours(n % 20_000):yyyy-MM-dd HH:mm:ss}",
        (n, _) => $"{Start.AddMonths(n % 40):yyyy-MM}",
        (n, _) => $"{n % 24}:{n % 59:D2}",
        (n, _) => $"{n % 100}%",
        (n, _) => $"{"DE NA FR US".Split(' ')[n % 4]}",
        (n, _) => $"{"TRUE True false 1 0".Split(' ')[n % 5]}",
        (n, _) => $"{"red green ask".Split(' ')[n % 3]}",
        (_, _) => $"",
    ];

    public static string Csv(Random random, int rows, int columns)
    {
        var cells = Enumerable.Range(0, columns).Select(_ => Column(random, rows)).ToList();
        cells.Add(random.GetItems(["TRUE", "True", "false", "false", "false", ""], rows));
        var names = Enumerable.Range(0, columns).Select(column => $"c{column}").Append("class");
        var lines = Enumerable.Range(0, rows).Select(row => string.Join(',', cells.Select(column => column[row])));
        return string.Join('\n', lines.Prepend(string.Join(',', names)));
    }

    private static string[] Column(Random random, int rows)
    {
        var habits = random.GetItems(Habits, 2);
        var change = random.Next(2) == 0 ? rows : rows - 1 - random.Next(random.Next(2) == 0 ? 5 : rows / 2);
        var gaps = random.Next(2) * random.NextDouble() / 4;
        string[] marks = ["", "NA", "?", "-"];
        return
        [
            .. Enumerable.Range(0, rows).Select(row => random.NextDouble() < gaps
                ? marks[random.Next(marks.Length)]
                : FormattableString.Invariant(habits[row < change ? 0 : 1](random.Next(1_000_000), row))),
        ];
    }
}
