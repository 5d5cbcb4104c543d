using static AmlDl.Tables.Tests.SampleTables;

namespace AmlDl.Tables.Tests;

/// <summary>What a column is taken for, and the values that its cells then have.</summary>
public sealed class ColumnTests
{
    [Theory]
    [InlineData("DE|NA|FR|", "category DE|NA|FR|")]
    [InlineData("red|\"NA\"|NA|blue", "category red|NA||blue")]
    [InlineData("\"DE\"|NA|\"FR\"", "category DE||FR")]
    [InlineData("red|NA|blue", "category red||blue")]
    [InlineData("Y|NA|N", "category Y||N")]
    [InlineData("YES|NA|NO|NO", "category YES||NO|NO")]
    [InlineData("HIGH|NULL|NONE", "category HIGH||NONE")]
    [InlineData("1.5|\"NA\"|2", "number 1.5||2")]
    [InlineData("042|0042|42", "category 042|0042|42")]
    [InlineData("01|02|12", "number 1|2|12")]
    [InlineData("1234567890123456789|1234567890123456788", "category 1234567890123456789|1234567890123456788")]
    [InlineData("TRUE|True|1|false|0", "category TRUE|TRUE|TRUE|false|false")]
    [InlineData("<30|>30", "category <30|>30")]
    [InlineData("6:30|18:05:09|6:30 PM", "time 06:30|18:05:09|18:30")]
    [InlineData("26:00:00|1 days 02:00:00|-0:30:00", "time 26:00|26:00|-00:30")]
    [InlineData("1h 30m|PT45S|2 days", "time 01:30|00:00:45|48:00")]
    [InlineData("59:30|1:00:10", "time 00:59:30|01:00:10")]
    [InlineData("2020-05|Jun 2020", "month 2020-05|2020-06")]
    [InlineData("2011-12|2019-20", "category 2011-12|2019-20")]
    [InlineData("18FEB2023|19FEB2023:08:30:00", "date 2023-02-18|2023-02-19 08:30:00")]
    [InlineData("2023-01-04 06:00:00.000000 UTC|2023-01-04 02:00:00+02", "date 2023-01-04 06:00:00|2023-01-04")]
    public void A_column_gets_the_kind_and_values_that_were_meant(string cells, string expected) =>
        Assert.Equal(expected, Shown(ColumnOf(cells.Split('|'))));

    [Fact]
    public void Bounds_lie_just_beyond_their_numbers()
    {
        var column = (NumberColumn)ColumnOf(["<0.5", "0.5", "100", ">100", "≥100"]);

        Assert.True(column[0] < column[1] && column[0] > 0.4999);
        Assert.True(column[3] > column[2] && column[3] < 100.001);
        Assert.Equal(100, column[4]);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(6000)]
    public void Codes_keep_their_spelling_however_late_the_letters_come(int rows)
    {
        string[] cells = [.. Enumerable.Range(0, rows).Select(i => $"{i}.1"), "7.10", "007.1", "V57", "E888", ""];

        var column = ColumnOf(cells);

        Assert.Equal($"category {string.Join('|', cells)}", Shown(column));
        Assert.Equal(ColumnKind.Number, ColumnOf(cells, new TableOptions { Numeric = ["x"] }).Kind);
    }

    [Fact]
    public void The_listed_words_and_numbers_are_the_missing_ones()
    {
        var options = new TableOptions { Missing = ["-999", "none given"] };

        var table = Parse("n,c\n-999.0,NA\nNA,none given\n3,red\n,red", options);

        Assert.Equal(",NA , 3,red ,red", TextOf(table));
        Assert.Equal(["", "-999.0", "NA", "none given"], table.MissingWords.Select(word => word.Key));
    }

    [Theory]
    [InlineData("EU|NA|APAC", "APAC|EU|NA", "read 'NA' in column 'class' as a value")]
    [InlineData("good|NA|bad", "NA|bad|good", "read 'NA' in column 'class' as a value")]
    [InlineData("1|NA|0", "0|1", "left out 1 row with no label")]
    [InlineData("TRUE|NA|FALSE", "FALSE|TRUE", "left out 1 row with no label")]
    public void A_label_NA_is_a_class_among_names(string labels, string classes, string warning)
    {
        var table = Parse($"x,class\n{string.Join('\n', labels.Split('|').Select(label => $"1,{label}"))}");

        Assert.Equal(classes.Split('|'), table.Labels.Categories);
        AssertSays(warning, table.Warnings);
    }

    [Theory]
    [InlineData("ref", "R-{0}", 12, "RowIds")]
    [InlineData("PassengerId", "{0}0", 12, "RowIds")]
    [InlineData("", "{0}", 12, "RowIds")]
    [InlineData("sr", "{0}", 150, "RowIds")]
    [InlineData("review", "it took {0} days to come", 12, "FreeText")]
    [InlineData("x", "{0}", 60, "Counting")]
    [InlineData("day", "{0}", 365, "Plain")]
    [InlineData("paid", "{0}7", 150, "Plain")]
    [InlineData("ref", "R-{0}", 9, "Plain")]
    public void Row_ids_and_free_text_are_marked_unless_they_are_asked_for(
        string name, string pattern, int rows, string look)
    {
        var lines = Enumerable.Range(0, rows).Select(row => $"{pattern.Replace("{0}", $"{row}")},{row % 3},a");
        var csv = $"{name},other,class\n{string.Join('\n', lines)}";

        var table = Parse(csv);

        Assert.Equal(look, table.Columns[0].Traits.Look.ToString());
        Assert.Equal(look, Table.FromBytes(table.Take(3).ToBytes()).Columns[0].Traits.Look.ToString());
        var chosen = Parse(csv, new TableOptions { Columns = [table.ColumnNames[0]] });
        Assert.False(Assert.Single(chosen.Columns).Traits.IsUnfit);
    }

    [Fact]
    public void Columns_and_rows_in_memory_give_the_table_of_a_file()
    {
        var options = new TableOptions { Target = "class" };
        var (first, second) = (new DateOnly(2024, 1, 31), new DateOnly(2024, 2, 1));
        var took = TimeSpan.FromHours(26);
        var objects = new[]
        {
            new { Size = (float?)0.1f, Day = first, Took = took, Paid = true, Class = DayOfWeek.Monday },
            new { Size = (float?)null, Day = second, Took = TimeSpan.Zero, Paid = false, Class = DayOfWeek.Friday },
        };
        Dictionary<string, object>[] entries =
            [new() { ["a"] = 1L, ["class"] = 1 }, new() { ["b"] = "7%", ["class"] = 2 }];

        var ofObjects = Table.FromRows(objects, options);
        var ofColumns = Table.FromColumns([("n", new[] { 1.5, double.NaN }), ("c", "NA x".Split(' '))]);

        Assert.Equal("0.1,2024-01-31,26:00,true ,2024-02-01,00:00,false", TextOf(ofObjects));
        Assert.Equal(["Friday", "Monday"], ofObjects.Labels.Categories);
        Assert.Equal("1, ,0.07", TextOf(Table.FromRows(entries, options)));
        Assert.Equal("1.5,NA ,x", TextOf(ofColumns));
        AssertRefused(
            "found 1 cell in column 'b', wanted the 2 of 'a'",
            () => Table.FromColumns([("a", new int[2]), ("b", new int[1])]));
    }

    private static Column ColumnOf(string[] cells, TableOptions options = null) => Parse(
        $"x,other\n{string.Join('\n', cells.Select(cell => $"{cell},1"))}", options ?? new TableOptions()).Columns[0];

    private static string Shown(Column column)
    {
        var rows = column is NumberColumn numbers ? numbers.Length : ((CategoryColumn)column).Codes.Length;
        return $"{column.Kind.Name()} {string.Join('|', Enumerable.Range(0, rows).Select(row => TextAt(column, row)))}";
    }
}
