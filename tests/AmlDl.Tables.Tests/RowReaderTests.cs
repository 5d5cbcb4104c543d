using System.IO.Compression;
using System.Text;
using AmlDl.Core.Text;
using static AmlDl.Tables.Tests.SampleRows;

namespace AmlDl.Tables.Tests;

public sealed class RowReaderTests
{
    private const string Clean = "name,size,kind\nZoë,1234.5,a\nBob,-3,b\nCy,,a\n";
    private const string CleanCells = "name|size|kind / Zoë|1234.5|a / Bob|-3|b / Cy||a";

    [Theory]
    [InlineData(Clean)]
    [InlineData("name;size;kind\r\nZoë;1.234,5;a\r\nBob;-3;b\r\nCy;NA;a")]
    [InlineData("name\tsize\tkind\rZoë\t1 234,5\ta\rBob\t−3\tb\rCy\t?\ta\r")]
    [InlineData("name|size|kind\nZoe\u0308|1.2345e3|a\nBob|(3)|b\nCy|#N/A|a\n")]
    [InlineData(" name , size , kind ,\n\"Zoë\", \"$1,234.50\", a,\n\n   \nBob, 3-, b,\nCy, n/a, a,\n,,,\n,,,\n")]
    [InlineData("sep=;\nname;size;kind\nZoë;1234,5;a\nBob;-3;b\nCy;;a\n")]
    [InlineData("```csv\nname,size,kind\nZoë,１２３４.５,a\nBob,-3.0,b\nCy,,a\n```\n")]
    public void A_table_as_people_save_it_reads_like_the_clean_one(string text)
    {
        var (cells, warnings) = Read(text);

        Assert.Equal(CleanCells, cells);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("Sizes, by name\n\n" + Clean, "t.csv:3: warning: took this line as the header, and skipped 1 line")]
    [InlineData("Made,2024-01-31,\nBy,Ann,\n" + Clean, "skipped 2 lines above it")]
    [InlineData(",measures,\n" + Clean, "skipped 1 line above it")]
    [InlineData(Clean + "Total,1231.5,\n", "t.csv:5: warning: skipped the last row, which holds totals")]
    [InlineData("name,size,kind\n,kg,\nZoë,1234.5,a\nBob,-3,b\nCy,,a", "t.csv:2: warning: skipped this row")]
    [InlineData("name,size,kind\nZoë,1234.5 kg,a\nBob,-3 kg,b\nCy,,a", "the unit 'kg' is left off")]
    [InlineData("name,size,kind\nZoë,1234.5,a\n,,\nBob,-3,b\nCy,,a", "t.csv:3: warning: skipped 1 row in which")]
    [InlineData("name,size,kind\nZoë,1234.5,a\n\uFEFFname,size,kind\nBob,-3,b\nCy,,a", "1 repeat of the header")]
    public void What_stands_around_the_data_is_skipped_with_a_warning(string text, string warning)
    {
        var (cells, warnings) = Read(text);

        Assert.Equal(CleanCells, cells);
        Assert.Contains(warning, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_encoding_and_gzip_give_the_same_cells()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Clean));
        }

        Assert.Equal(CleanCells, Read(packed.ToArray()).Cells);
        Assert.Equal(CleanCells, Read(TextDecoding.Windows1252.GetBytes(Clean)).Cells);
        Assert.Equal(CleanCells, Read(Encoding.Unicode.GetBytes("\uFEFF" + Clean)).Cells);
        Assert.Equal(CleanCells, Read(Encoding.BigEndianUnicode.GetBytes(Clean)).Cells);
    }

    [Theory]
    [InlineData("a,b\n\"x,\r\n\r\n\"\"y\"\"\",1\nz,2", "a|b / x,\n\n\"y\"|1 / z|2")]
    [InlineData("a,b\n5\" pipe,1\n7\" pipe,2\nrod,3", "a|b / 5\" pipe|1 / 7\" pipe|2 / rod|3")]
    [InlineData("a,b\n7.3%,1\n-50 %,2", "a|b / 0.073|1 / -0.5|2")]
    [InlineData("a;b\n1,234;x\n0,5;y", "a|b / 1.234|x / 0.5|y")]
    [InlineData("a;b\n1.234;2,5\n17;3", "a|b / 1234|2.5 / 17|3")]
    [InlineData("a,b\n\"12,34,567\",inf\n1'000,1", "a|b / 1234567|Infinity / 1000|1")]
    [InlineData("a,b\n01/02/2024,x\n13/02/2024,y", "a|b / 2024-02-01|x / 2024-02-13|y")]
    [InlineData("a,b\n1/2/2024,x\n1/13/2024 2:30 PM,y", "a|b / 2024-01-02|x / 2024-01-13 14:30:00|y")]
    [InlineData("a,b\n01.02.2024,3 Mar 2024\n2024/2/5,x", "a|b / 2024-02-01|2024-03-03 / 2024-02-05|x")]
    [InlineData("a,b\n2024-02-05T23:30:00-02:00,1", "a|b / 2024-02-06 01:30:00|1")]
    [InlineData("a,b\n\"1,2\",1.234", "a|b / 1.2|1.234")]
    [InlineData("a,b\n1st,1.2.3\n2nd,10-20", "a|b / 1st|1.2.3 / 2nd|10-20")]
    [InlineData(",a,a\n0,1,2", "column1|a|a_2 / 0|1|2")]
    [InlineData("a,b,c\n1,2,3\n4", "a|b|c / 1|2|3 / 4||")]
    [InlineData("name\nAnn\nBob", "name / Ann / Bob")]
    [InlineData("from,to\na,b\nb,c", "from|to / a|b / b|c")]
    public void Cells_get_the_value_that_was_meant(string text, string cells) => Assert.Equal(cells, Read(text).Cells);

    [Theory]
    [InlineData("", "t.csv: error: the file is empty")]
    [InlineData("a;b\n7;x\n1,234;y", "t.csv:3: error: '1,234' in column 'a' could be 1234 or 1.234")]
    [InlineData("a,b\n01/02/2024,x", "t.csv:2: error: '01/02/2024' in column 'a' could be 2024-02-01 or 2024-01-02")]
    [InlineData("a,b\n1,2\n3,4\n5,6,7", "t.csv:4: error: found 3 cells, wanted the table's 2")]
    [InlineData("a,b\n1,\"x\n2,y\n", "t.csv:2: error: a cell starts with a quote")]
    [InlineData("a,b\n1,\"x\n2,\"y\"\n", "t.csv:2: error: a cell starts with a quote")]
    [InlineData("[{\"a\": 1}]", "found JSON, wanted a table")]
    [InlineData("PK\u0003\u0004 and no more", "the zip archive or workbook is damaged or cut short")]
    public void A_fault_or_a_doubt_is_an_error_at_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("a;b\n987;x\n1.234;y", "t.csv:3: warning: read '1.234' in column 'a' as 1.234; if the decimal mark")]
    [InlineData("a,b\n987,x\n\"1,234\",y", "t.csv:3: warning: read '1,234' in column 'a' as 1234; if the decimal mark")]
    [InlineData("a\n1\n\n2\n\n", "t.csv:3: warning: skipped 1 blank line")]
    public void The_likelier_of_two_readings_is_named(string text, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Read(text).Warnings), StringComparison.Ordinal);

    [Fact]
    public void Options_settle_what_the_cells_leave_open()
    {
        var options = new TableOptions { DecimalComma = true, DayFirst = false, HasHeader = false };

        Assert.Equal("column1|column2 / 1.234|2024-01-02", Read("1,234;01/02/2024", options).Cells);
    }

    [Fact]
    public void The_order_of_day_and_month_is_found_far_down_the_file()
    {
        var text = "a,b\n" + string.Concat(Enumerable.Repeat("01/02/2024,x\n", 11_000)) + "13/02/2024,x\n";
        using var reader = Open(Encoding.UTF8.GetBytes(text), null);

        Assert.True(reader.Read());
        Assert.Equal("2024-02-01", reader[0].ToString());
    }

    [Fact]
    public void Columns_are_found_whatever_their_case_and_a_near_name_is_suggested()
    {
        using var reader = Open("\"Petal\nWidth\",x,X\n1,2,3"u8.ToArray(), null);

        Assert.Equal([0, 1, 2], new[] { " petal  width", "x", "X" }.Select(reader.Find));
        var failure = Assert.Throws<InputException>(() => reader.Require("petal widht"));
        Assert.EndsWith("did you mean 'Petal Width'?", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_workbook_gives_its_numbers_dates_and_text()
    {
        var bytes = Workbook.Of(
            ("notes", []),
            ("data", [["Title"], [], ["name", "size", "day"], ["Zoë", 1.234, new DateTime(2024, 2, 1)], ["Al", "2,5"]]),
            ("more", [["x"], [1.0]]));

        var (cells, warnings) = Read(bytes);

        Assert.Equal("name|size|day / Zoë|1.234|2024-02-01 / Al|2.5|", cells);
        Assert.Contains("'data' is read; choose another with --sheet", warnings[0], StringComparison.Ordinal);
        Assert.Equal("x / 1", Read(bytes, new TableOptions { Sheet = "More" }).Cells);
        Assert.Throws<InputException>(() => Read(bytes, new TableOptions { Sheet = "less" }));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("\t=1", "\\x09=1")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"a,b\"\nnow\u001b", "\"say \"\"a,b\"\"\nnow\\x1b\"")]
    public void Written_text_cannot_run_as_a_formula(string text, string written)
    {
        var output = new StringWriter();

        new CsvWriter(output).WriteRow([text, "x"]);

        Assert.Equal(written + ",x\n", output.ToString());
    }
}
