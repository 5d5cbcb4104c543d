using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Learning;

/// <summary>The flags that say how a table's file is read.</summary>
internal static class TableFlags
{
    public static Option<string> Target { get; } = Flags.Value("--target", "COLUMN", "The column to predict.");

    public static Option<string> Labels { get; } = Flags.Value("--labels", "FILE", "The IDX labels of IDX images.");

    private static Option<string> Sheet { get; } =
        Flags.Value("--sheet", "NAME", "The sheet of a workbook, or the table in a zip archive.");

    private static Option<string> Separator { get; } =
        Flags.Value("--separator", "CHAR|tab|space", "The character between a table's cells.");

    private static Option<string> Skip { get; } = Flags.Value("--skip", "N", "The number of lines above a table.");

    private static Option<string> Encoding { get; } =
        Flags.Value("--encoding", "NAME", "The encoding of a table that is not Unicode, such as cp1251.");

    private static Option<string[]> Missing { get; } =
        Flags.Values("--missing", "WORD,...", "The words and numbers that mark a missing cell; '' for none.");

    private static Option<bool> NoHeader { get; } =
        Flags.Switch("--no-header", "A table's first row is data; its columns are column1, column2...");

    private static Option<string> DecimalMark { get; } =
        Flags.Value("--decimal", "point|comma", "The decimal mark, if the cells leave it open.");

    private static Option<string> Dates { get; } =
        Flags.Value("--dates", "day-first|month-first", "The order in dates, if the cells leave it open.");

    /// <summary>Where the rows are. These serve a reader that takes cells as they are written.</summary>
    public static IReadOnlyList<Option> Layout { get; } = [Sheet, NoHeader, Separator, Skip, Encoding];

    /// <summary>Those, and how numbers, dates and missing cells are written.</summary>
    public static IReadOnlyList<Option> Format { get; } = [.. Layout, DecimalMark, Dates, Missing];

    public static TableOptions Read(Invocation invocation) => new()
    {
        Target = invocation.Text(Target),
        Labels = invocation.Text(Labels),
        Sheet = invocation.Text(Sheet),
        HasHeader = !invocation.Has(NoHeader),
        DecimalComma = invocation.Has(DecimalMark) ? invocation.Word(DecimalMark, "point", "comma") == "comma" : null,
        DayFirst = invocation.Has(Dates) ? invocation.Word(Dates, "day-first", "month-first") == "day-first" : null,
        Separator = SeparatorOf(invocation),
        Skip = invocation.Count(Skip),
        Encoding = invocation.Text(Encoding),
        Missing = invocation.Has(Missing) ? [.. invocation.Texts(Missing).SelectMany(words => words.Split(','))] : null,
        Limits = invocation.Limits,
        Threads = invocation.Threads,
    };

    private static char? SeparatorOf(Invocation invocation) => invocation.Text(Separator) switch
    {
        null => null,
        "tab" or @"\t" => '\t',
        "space" => ' ',
        [var letter] => letter,
        var other => throw Invocation.BadValue(Separator, other, "one character, tab or space"),
    };
}
