using System.Globalization;
using System.Text;
using AmlDl.Core.Files;
using AmlDl.Tables.Cells;
using static AmlDl.Tables.Tests.SampleTables;

namespace AmlDl.Tables.Tests;

/// <summary>Each quick way of reading, against the plain one.</summary>
public sealed class FastPathTests
{
    private static readonly TableOptions Target = new() { Target = "class" };

    [Fact]
    public void A_plain_number_is_the_double_that_dotnet_reads() => Seeded.ForAll(20_000, random =>
    {
        var text = new string(random.GetItems("0011234567899.-".AsSpan(), random.Next(1, 20)));
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

        var isNumber = double.TryParse(text, Style, CultureInfo.InvariantCulture, out var plain);

        Assert.Equal(isNumber ? plain : null, NumberText.TryParsePlain(text, out var fast) ? fast : (double?)null);
    });

    [Fact]
    public void A_table_on_any_number_of_threads_has_the_cells_that_are_read_one_by_one() => Seeded.ForAll(12, random =>
    {
        var csv = MessyTables.Csv(random, rows: 50 + random.Next(7000), columns: 10);
        var options = new TableOptions { Ignore = ["class"], Threads = 1 + random.Next(4) };
        using var rows = SampleRows.Open(Encoding.UTF8.GetBytes(csv), options);

        var table = Parse(csv, options);

        for (var row = 0; rows.Read(); row++)
        {
            foreach (var (i, column) in table.Columns.Index())
            {
                if (column is NumberColumn numbers)
                {
                    Assert.Equal(rows[i].Number, numbers[row]);
                }
                else if (rows[i].Kind == CellKind.Missing || TruthWords.IsTruth(rows.Text(i)))
                {
                    Assert.Equal(rows[i].Kind == CellKind.Missing, TextAt(column, row) == "");
                }
                else
                {
                    Assert.Equal(rows.Text(i).ToString(), TextAt(column, row));
                }
            }
        }
    });

    [Fact]
    public void A_survey_finds_the_kinds_and_traits_of_the_whole_table() => Seeded.ForAll(8, random =>
    {
        var csv = MessyTables.Csv(random, rows: 21_000 + random.Next(9000), columns: 12);
        var file = new InputFile("t.csv", new MemoryStream(Encoding.UTF8.GetBytes(csv)));
        using var source = TableSource.Open(file, Target);
        static IEnumerable<object> Shape(Table table) =>
            table.Columns.Select(column => (object)(column.Name, column.Kind, column.Traits));

        var (shape, rowCount) = source.Survey(_ => { }, CancellationToken.None);

        var whole = Parse(csv);
        Assert.Equal(Shape(whole), Shape(shape));
        Assert.Equal(whole.MissingWords, shape.MissingWords);
        Assert.Equal((whole.RowCount, 0), (rowCount, shape.RowCount));
    });

    [Fact]
    public void Of_two_faults_the_first_in_the_file_is_named()
    {
        var rows = string.Concat(Enumerable.Repeat("1.5,2024-01-31,a\n", 50_000));
        var options = Target with { Numeric = ["x", "y"] };

        AssertRefused(
            "t.csv:50002: error: '01/02/2024'",
            () => Parse($"x,y,class\n{rows}1,01/02/2024,a\n03/04/2024,1,b\n1,2,3,4", options));
    }
}
