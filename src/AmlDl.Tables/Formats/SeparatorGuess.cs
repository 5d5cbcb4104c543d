using System.Text.RegularExpressions;

namespace AmlDl.Tables.Formats;

/// <summary>Finds the character between cells: the one that cuts the most lines into equally many pieces.</summary>
internal static partial class SeparatorGuess
{
    // In order of preference, since commas also turn up inside numbers and names.
    public const string Candidates = "\t;,|";

    private const int SampleLines = 200;

    public static char Of(string sample, ReadingEdition edition)
    {
        if (sample.AsSpan().TrimStart('"') is ['s', 'e', 'p', '=', var declared, ..] && Candidates.Contains(declared))
        {
            return declared;
        }

        if (edition != ReadingEdition.First)
        {
            var lines = FirstLines(sample);
            if (IsPartedByBlanks(lines))
            {
                return ' ';
            }

            sample = lines.Count > 1 ? string.Join('\n', lines) : sample;
        }

        var best = Candidates.Select(separator => (separator, lines: AgreeingLines(sample, separator)))
            .MaxBy(candidate => candidate.lines);
        return best.lines > 0 ? best.separator : ',';
    }

    /// <summary>The first whole lines that are neither blank nor plainly comments.</summary>
    private static List<string> FirstLines(string sample)
    {
        var lines = sample.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Where(line => line is not (['#' or '%'] or ['#' or '%', ' ' or '#', ..]))
            .Take(SampleLines)
            .ToList();
        return lines.Count > 20 ? lines[..^1] : lines;
    }

    /// <summary>
    /// Whether blanks cut all lines alike, but for a header without a cell for the names of rows. One column of names
    /// or of dates with times is cut evenly too, so there must be numbers.
    /// </summary>
    private static bool IsPartedByBlanks(List<string> lines)
    {
        if (lines.Count < 2 || lines[0].AsSpan().ContainsAny(Candidates) || !lines[0].Trim().Contains(' '))
        {
            return false;
        }

        var rows = lines.ConvertAll(line => Words().Matches(line).Select(word => word.Value).ToList());
        var body = rows[1..];
        var isEven = rows[0].Count > 1 && body[0].Count - rows[0].Count is 0 or 1
            && body.TrueForAll(row => row.Count == body[0].Count && !row.Exists(word => word[^1] is ',' or ';' or '|'));
        var isOneValue = body.TrueForAll(row => row is [_, var unit] && unit == body[0][^1] && !Cell.IsNumber(unit))
            || (Cell.IsValue(lines[1].Trim()) && !Cell.IsNumber(lines[1].Trim()));
        var hasNumbers = body.Exists(row => row.Exists(word => Cell.IsNumber(word)));
        return isEven && !isOneValue && (hasNumbers || rows[0].TrueForAll(word => word[0] == '"'));
    }

    [GeneratedRegex("\"[^\"]*\"|[^ \t]+")]
    private static partial Regex Words();

    private static int AgreeingLines(string sample, char separator)
    {
        var counts = SeparatorsByLine(sample, separator).Take(SampleLines).ToList();
        var agreeing = counts.Where(count => count > 0).CountBy(count => count).Select(group => group.Value);

        // A line that has the separator at all counts too, for files whose rows leave off their empty cells.
        return agreeing.DefaultIfEmpty().Max() + counts.Count(count => count > 0);
    }

    private static IEnumerable<int> SeparatorsByLine(string sample, char separator)
    {
        var count = 0;
        var inQuotes = false;
        var previous = '\n';
        foreach (var letter in sample)
        {
            if (letter == '"')
            {
                inQuotes = !inQuotes && (previous is '\n' or '\r' or '"' or ' ' || Candidates.Contains(previous));
            }
            else if (!inQuotes && letter == separator)
            {
                count++;
            }
            else if (!inQuotes && letter is '\n' or '\r' && previous is not ('\n' or '\r'))
            {
                yield return count;
                count = 0;
            }

            previous = letter;
        }

        yield return count;
    }
}
