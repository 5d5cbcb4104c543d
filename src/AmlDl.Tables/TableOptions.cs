using AmlDl.Tables;

namespace AmlDl;

/// <summary>How to read a table. Column names match whatever their letter case and surrounding spaces.</summary>
public sealed record TableOptions
{
    /// <summary>The column that holds each row's class, or null for a table without one.</summary>
    public string? Target { get; init; }

    /// <summary>For IDX images, the path of the IDX file of their labels.</summary>
    public string? Labels { get; init; }

    /// <summary>The only columns to read besides the target, even if they look like row ids; empty for all.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>Columns whose cells are names of categories, even where they look like numbers.</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>Columns whose cells are numbers, even where they look like codes.</summary>
    public IReadOnlyList<string> Numeric { get; init; } = [];

    /// <summary>
    /// The words and numbers that mark a missing cell; null takes the usual ones where they cannot be values. An empty
    /// cell is always missing, and so are the usual words among numbers.
    /// </summary>
    public IReadOnlyList<string>? Missing { get; init; }

    /// <summary>The sheet of a workbook, or the file in an archive; null finds the one with the table.</summary>
    public string? Sheet { get; init; }

    /// <summary>The character between cells, where a space stands for any run of blanks; null finds it.</summary>
    public char? Separator { get; init; }

    /// <summary>The number of lines above the table; null finds where it starts.</summary>
    public int? Skip { get; init; }

    /// <summary>The name of the text's encoding, such as <c>windows-1251</c>; null finds it or guesses.</summary>
    public string? Encoding { get; init; }

    /// <summary>False when the first row is data. Columns are then named <c>column1</c>, <c>column2</c>...</summary>
    public bool HasHeader { get; init; } = true;

    /// <summary>Whether <c>1,234</c> is a little over one; null finds that out from the other cells.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether <c>01/02/2024</c> is in February; null finds that out from the other cells.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>Its <see cref="Limits.MaxSourceBytes"/> bounds what an archive or a workbook may unpack to.</summary>
    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>Threads to use; 0 means every core. It does not change the result.</summary>
    public int Threads { get; init; }

    internal ReadingEdition Edition { get; init; } = ReadingEdition.Second;

    /// <summary>The kinds that an earlier model gave to columns, which they keep.</summary>
    internal IReadOnlyList<(string Name, ColumnKind Kind)> KnownKinds { get; init; } = [];

    /// <summary>Names of columns that should be there, by which the right sheet is known.</summary>
    internal IReadOnlyList<string> Expected { get; init; } = [];
}
