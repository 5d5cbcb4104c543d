using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Reads back what <see cref="IRowRules.ToBytes"/> wrote.</summary>
/// <exception cref="InputException">The bytes are damaged.</exception>
internal delegate IRowRules RulesReader(byte[] bytes);

/// <summary>Rules that a classifier must obey. They also give it yes-or-no columns to learn from.</summary>
internal interface IRowRules
{
    /// <summary>The names of the table's columns that the rules read. Cells are given in this order.</summary>
    IReadOnlyList<string> Columns { get; }

    /// <summary>The names of the columns that the rules derive, none of them the name of a table's column.</summary>
    IReadOnlyList<string> Features { get; }

    /// <summary>A judge for one thread. After a merge there may be classes that the rules do not name.</summary>
    IRowJudge CreateJudge(IReadOnlyList<string> classes);

    /// <summary>The words that the rules know for the cells of a column, which training may not have seen.</summary>
    IEnumerable<string> WordsOf(string column);

    /// <summary>What a judge would say of any row, as propositions.</summary>
    RuleLogic ToLogic(RowTests tests, IReadOnlyList<string> classes);

    /// <summary>The rules as their author wrote them, or as the duples that they expanded to.</summary>
    string ToText();

    /// <summary>The rules as the model file keeps them. Equal rules give equal bytes.</summary>
    byte[] ToBytes();
}

/// <summary>Applies <see cref="IRowRules"/> to one row at a time.</summary>
internal interface IRowJudge
{
    /// <summary>Sets every feature of a row, and clears the entry of each class that the rules exclude.</summary>
    /// <param name="cells">The row's cells in the rules' columns.</param>
    /// <param name="features">An entry for each derived column.</param>
    /// <param name="allowed">An entry for each class, all true at first. Forcing one class excludes the rest.</param>
    void Judge(ReadOnlySpan<Cell> cells, Span<bool> features, Span<bool> allowed);

    /// <summary>The proof, on one line, that the rules exclude a class for this row.</summary>
    string WhyNot(ReadOnlySpan<Cell> cells, int excludedClass);
}
