using System.Diagnostics;
using AmlDl.Core.Text;
using AmlDl.Learning.Tables;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;

namespace AmlDl.Rules;

/// <summary>
/// Streams a table through a rule set, each row being one input. Columns are matched to params by name.
/// </summary>
internal sealed class TableEvaluation
{
    private readonly RowReader rows;
    private readonly List<(CellReader Reader, int Column)> columns = [];
    private readonly int[] lines = new int[Block.Rows];

    /// <exception cref="InputException">No column is named like a param.</exception>
    public TableEvaluation(RuleSet rules, RowReader rows, List<Diagnostic> warnings)
    {
        this.rows = rows;
        Results = new BlockEvaluator(rules);
        var absent = new List<string>();
        foreach (var input in rules.Inputs)
        {
            Results.Column(input.Index).Fill(input.Default);
            if (rows.Find(input.Name) is >= 0 and var column)
            {
                columns.Add((new CellReader(rules, input), column));
            }
            else if (!input.IsSwitch)
            {
                absent.Add(input.Name);
            }
        }

        if (absent.Count > 0)
        {
            var unused = rows.Columns.Where((_, column) => !columns.Exists(used => used.Column == column));
            var names = Phrase.List(absent, absent.Count, 10) + Spelling.Suggestion(absent[0], unused);
            warnings.Add(columns.Count > 0
                ? Diagnostic.Warning($"params without a column take their defaults: {names}", rows.Header)
                : throw new InputException($"found no column named like a param, wanted {names}", rows.Header));
        }
    }

    /// <summary>The outcome of the current block of rows.</summary>
    public BlockEvaluator Results { get; }

    /// <summary>The time spent so far on evaluating, reading aside.</summary>
    public TimeSpan EvaluationTime { get; private set; }

    /// <summary>The line on which a row of the current block starts.</summary>
    public int LineOf(int lane) => lines[lane];

    /// <summary>Reads and evaluates the next block, and counts its rows: 0 after the last.</summary>
    /// <exception cref="InputException">A cell is no value of its param's type.</exception>
    public int ReadBlock()
    {
        var count = 0;
        for (; count < Block.Rows && rows.Read(); count++)
        {
            lines[count] = rows.Line;
            foreach (var (reader, column) in columns)
            {
                var cell = rows[column];
                Results.Column(reader.Input.Index)[count] = reader.Read(cell) ?? throw new InputException(
                    reader.Complaint(cell, rows.Columns[column]), new SourceLocation(rows.Name, rows.Line));
            }
        }

        var start = Stopwatch.GetTimestamp();
        Results.Evaluate(count);
        EvaluationTime += Stopwatch.GetElapsedTime(start);
        return count;
    }
}
