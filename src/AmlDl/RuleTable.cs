using System.Diagnostics;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Rules;
using AmlDl.Tables;
using AmlDl.Tame;

namespace AmlDl;

/// <summary>How many rows of a table each classification holds in, and the time that evaluating them took.</summary>
internal sealed record RuleCounts(
    long Rows, long Terminated, IReadOnlyDictionary<RuleClass, long> Holding, TimeSpan EvaluationTime);

/// <summary>
/// Streams a table through a rule package, each row being one input. Columns are matched to params by name. The rows
/// can be read once, by any one of the methods.
/// </summary>
internal sealed class RuleTable : IDisposable
{
    private readonly RulePackage package;
    private readonly RowReader rows;
    private readonly Action<Diagnostic> warn;
    private readonly CancellationToken cancellation;
    private readonly List<(RuleParam Param, int Column)> columns = [];
    private readonly int[] lines = new int[RowBlock.Capacity];
    private TimeSpan evaluationTime;

    /// <exception cref="InputException">The file is no table, or no column is named like a param.</exception>
    public RuleTable(
        RulePackage package,
        InputFile file,
        TableOptions options,
        Action<Diagnostic> warn,
        CancellationToken cancellation)
    {
        if (file.Extension is ".yaml" or ".yml")
        {
            throw new InputException("found YAML, wanted JSON or a table; see run --cases", new(file.Name));
        }

        this.package = package;
        this.warn = warn;
        this.cancellation = cancellation;
        rows = new RowReader(file, options) { WarnsOfMarks = false };
        try
        {
            MatchColumns();
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file of input is a table. Without a telling extension, JSON starts with a brace.</summary>
    public static bool IsTable(InputFile file) => file.Extension switch
    {
        ".json" => false,
        "" or ".txt" => TextDecoding.BinaryKind(file.Peek()) is not null
            || !TextDecoding.Decode(file.Peek(), file.Name).TrimStart().StartsWith('{'),
        _ => true,
    };

    /// <summary>The rows, evaluated a block at a time. Each block is valid until the next is read.</summary>
    /// <exception cref="InputException">A cell is no value of its param's type, or a calculation fails.</exception>
    public IEnumerable<RowBlock> Blocks()
    {
        var block = new RowBlock(package);
        while (Fill(block) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            var start = Stopwatch.GetTimestamp();
            Evaluate(block, count);
            evaluationTime += Stopwatch.GetElapsedTime(start);
            yield return block;
        }

        foreach (var warning in rows.Warnings)
        {
            warn(warning);
        }
    }

    public RuleCounts Count()
    {
        var holding = new long[package.Classes.Count];
        var total = 0L;
        var terminated = 0L;
        foreach (var block in Blocks())
        {
            total += block.Count;
            terminated += block.TerminatedCount;
            for (var i = 0; i < holding.Length; i++)
            {
                holding[i] += block.CountOf(package.Classes[i]);
            }
        }

        return new RuleCounts(total, terminated, package.Classes.Zip(holding).ToDictionary(), evaluationTime);
    }

    /// <summary>Finds the rows that are not valid input, and proves the first <paramref name="explain"/> so.</summary>
    public (RuleReport Report, long Rows) Check(int explain)
    {
        var audit = package.StartAudit(cancellation);
        var findings = new List<RuleFinding>();
        var total = 0L;
        foreach (var block in Blocks())
        {
            total += block.Count;
            foreach (var row in Enumerable.Range(0, block.Count).Where(block.IsTerminated))
            {
                var line = new SourceLocation(rows.Name, lines[row]);
                findings.AddRange(audit.Check(block.ResultOf(row), explain - findings.Count, line).Findings);
            }
        }

        return (new RuleReport(findings, []), total);
    }

    public void Dispose() => rows.Dispose();

    private void Evaluate(RowBlock block, int count)
    {
        try
        {
            block.Evaluate(count);
        }
        catch (InputException failure)
        {
            var cause = failure.Diagnostics[0];
            var row = new SourceLocation(rows.Name, lines[block.FailedRow]);
            throw new InputException($"{cause.Message} (in the row at {row})", cause.Location, failure);
        }
    }

    private void MatchColumns()
    {
        var absent = new List<string>();
        foreach (var param in package.Inputs)
        {
            if (rows.Find(param.Name) is >= 0 and var column)
            {
                columns.Add((param, column));
                if (param.IsCalculated)
                {
                    warn(Diagnostic.Warning(param.OverrideWarning, rows.Header));
                }
            }
            else if (!param.IsSwitch && !param.IsCalculated)
            {
                absent.Add(param.Name);
            }
        }

        if (absent.Count > 0)
        {
            var unused = rows.Columns.Where((_, column) => !columns.Exists(used => used.Column == column));
            var names = Phrase.List(absent, absent.Count, 10) + Spelling.Suggestion(absent[0], unused);
            warn(columns.Count > 0
                ? Diagnostic.Warning($"params without a column take their defaults: {names}", rows.Header)
                : throw new InputException($"found no column named like a param, wanted {names}", rows.Header));
        }
    }

    // The package decides whether NA is a value, and its name for a month or a time comes before their number.
    private Cell CellFor(RuleParam param, int column)
    {
        var cell = rows[column];
        if (cell.Kind is CellKind.Number or CellKind.Date || rows.IsSurelyMissing(column))
        {
            return cell;
        }

        var text = cell.Text ?? rows.Text(column).ToString();
        return param.NumberOf(text) is not null ? Cell.OfText(text) : Cell.IsMissing(text) ? Cell.Missing : cell;
    }

    /// <summary>Reads the next rows into a block, and counts them: 0 after the last.</summary>
    private int Fill(RowBlock block)
    {
        var count = 0;
        for (; count < RowBlock.Capacity && rows.Read(); count++)
        {
            lines[count] = rows.Line;
            foreach (var (param, column) in columns)
            {
                var cell = CellFor(param, column);
                block.Column(param)[count] = param.Read(cell) ?? throw new InputException(
                    param.Complaint(cell, rows.Columns[column]), new SourceLocation(rows.Name, rows.Line));
            }
        }

        return count;
    }
}
