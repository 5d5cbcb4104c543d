using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

/// <summary>
/// Gives the text of one column its values. How they are written is learned from the first rows: from the column
/// itself if that shows it, and otherwise from the other columns. The readers of a file's columns share nothing that
/// changes after that, so each may have a thread of its own.
/// </summary>
internal sealed class CellReader
{
    private readonly string file;
    private readonly char? separator;
    private readonly TableOptions options;
    private readonly CellFormat fileFormat;
    private readonly Dictionary<string, Diagnostic> guesses = [];

    public CellReader(string name, string file, char? separator, TableOptions options, CellFormat? fileFormat = null)
    {
        Name = name;
        this.file = file;
        this.separator = separator;
        this.options = options;
        this.fileFormat = fileFormat ?? new CellFormat(options.Edition);
        Format = new CellFormat(options.Edition);
        Missing = new MissingWords(options, Format, this.fileFormat);
    }

    public string Name { get; }

    /// <summary>The kind that the column must have, or null if its cells decide.</summary>
    public ColumnKind? Kind { get; set; }

    public CellFormat Format { get; }

    public MissingWords Missing { get; }

    /// <summary>The unit or sign that the numbers carry; empty for none, and null if no text has shown it.</summary>
    public string? Form => Format.Unit ?? Format.Sign;

    public IEnumerable<Diagnostic> Warnings => guesses.Values;

    public ReadingEdition Edition => options.Edition;

    public bool IsFirstEdition => options.Edition == ReadingEdition.First;

    /// <summary>Whether text such as <c>-12.5</c> is that number for certain, unless it is a code.</summary>
    public bool TakesPlainNumbers => TakesPlainWholes && !MayGroupByPoints(CommaFor([]));

    /// <summary>The same for digits alone.</summary>
    public bool TakesPlainWholes => options.Missing is null && !HoldsTimes;

    private bool HoldsTimes => !IsFirstEdition && (Kind is null ? Format.HoldsTimes : Kind == ColumnKind.Time);

    /// <summary>Learns from one of the first cells.</summary>
    public void Observe(ReadOnlySpan<char> text, bool isQuoted)
    {
        fileFormat.HasBareCells |= !isQuoted && !text.IsEmpty;
        if (!Cell.IsMissing(text) && !Missing.Lists(text))
        {
            Format.Observe(text, isQuoted, fileFormat);
        }
        else
        {
            Format.QuotesMarks |= isQuoted && !text.IsEmpty;
        }
    }

    /// <summary>The value of a number that was stored as one.</summary>
    public Cell Parse(double number) =>
        double.IsNaN(number) || Missing.Lists(number) ? Cell.Missing : Cell.OfNumber(number);

    /// <exception cref="InputException">The cell reads two ways, and nothing shows which is meant.</exception>
    public Cell Parse(ReadOnlySpan<char> text, bool isQuoted, int line)
    {
        var comma = CommaFor(text);
        var holdsTimes = HoldsTimes;
        if (!holdsTimes && !MayGroupByPoints(comma) && NumberText.TryParsePlain(text, out var plain))
        {
            return Parse(plain);
        }

        if (!holdsTimes && options.Missing is null && DateText.TryParseIso(text, out var days))
        {
            return Cell.OfDate(days);
        }

        if (Missing.IsMissing(text, isQuoted, line))
        {
            return Cell.Missing;
        }

        var value = holdsTimes ? ParseTime(text)
            : ParseNumber(text, comma, line) ?? ParseDate(text, line) ?? ParseRarer(text, comma, line);
        return value ?? Cell.OfText(Accents.Composed(text.ToString()));
    }

    /// <summary>The number that a label spells; NaN if it spells none, or could be two.</summary>
    public double NumberOf(string label)
    {
        var digits = WithoutUnit(label);
        if (CommaFor(label) is { } comma && NumberText.TryParse(digits, comma, out var number))
        {
            return number;
        }

        var withPoint = NumberText.TryParse(digits, decimalComma: false, out var pointValue);
        var withComma = NumberText.TryParse(digits, decimalComma: true, out var commaValue);
        var isOpen = withPoint && withComma && pointValue != commaValue && digits.Contains(',') && separator != ',';
        return isOpen ? double.NaN : withPoint ? pointValue : withComma ? commaValue : double.NaN;
    }

    /// <summary>What a cell that is not missing holds, be it a value that reads two ways.</summary>
    public CellKind KindOf(ReadOnlySpan<char> text)
    {
        if (HoldsTimes)
        {
            return ParseTime(text)?.Kind ?? CellKind.Text;
        }

        var number = WithoutUnit(!IsFirstEdition && TakesBounds ? NumberText.WithoutBound(text, out _) : text);
        return Cell.IsNumber(number) ? CellKind.Number
            : Cell.IsValue(IsFirstEdition ? text : DateText.Simplified(text)) ? CellKind.Date
            : (IsFirstEdition ? null : ParseMonthOrTime(text)?.Kind) ?? CellKind.Text;
    }

    /// <summary>Whether these are digits that, read as a number, could be confused with another cell's.</summary>
    public bool IsCode(ReadOnlySpan<char> text)
    {
        var width = Format.PaddedWidth;
        var isOdd = Format.HoldsCodes || text.Length > CodeText.MostExactDigits
            || (text is ['0', _, ..] ? text.Length != width : text.Length < width);
        return isOdd && CodeText.IsDigits(text) && !IsFirstEdition;
    }

    // "<30" and ">30" without any number beside them are the names of bands.
    private bool TakesBounds => Format.HasNumbers || Format.Unit is not null || Kind == ColumnKind.Number;

    // In a comma-separated file, a list such as "1,2" in one column is no reason to doubt 1.234 in another.
    private bool? CommaFor(ReadOnlySpan<char> text) => options.DecimalComma ?? Format.DecimalComma
        ?? (separator == ',' && !text.Contains(',') ? null : fileFormat.DecimalComma);

    private bool MayGroupByPoints(bool? comma) => comma ?? separator == ';';

    private ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text) =>
        Format.Unit is { } unit && text.EndsWith(unit) ? text[..^unit.Length].TrimEnd() : text;

    private Cell? ParseNumber(ReadOnlySpan<char> text, bool? comma, int line)
    {
        var digits = WithoutUnit(text);
        if (digits.Length < text.Length && !guesses.ContainsKey("unit"))
        {
            Guess("unit", line, text, $"as a number; the unit '{Format.Unit}' is left off throughout the column");
        }

        if (comma is { } known && NumberText.TryParse(digits, known, out var number))
        {
            return Parse(number);
        }

        var withPoint = NumberText.TryParse(digits, decimalComma: false, out var pointValue);
        var withComma = NumberText.TryParse(digits, decimalComma: true, out var commaValue);
        if (withPoint && withComma && pointValue != commaValue && (digits.Contains(',') || separator == ';'))
        {
            const string Fix = "say which with --decimal point or --decimal comma";
            if (digits.Contains(',') && separator != ',')
            {
                throw Ambiguous(digits, line, Cell.OfNumber(pointValue), Cell.OfNumber(commaValue), Fix);
            }

            var reading = $"as {NumberText.Format(pointValue)}; if the decimal mark is a comma, pass --decimal comma";
            Guess("comma", line, digits, reading);
        }

        return withPoint || withComma ? Parse(withPoint ? pointValue : commaValue) : null;
    }

    private Cell? ParseDate(ReadOnlySpan<char> text, int line)
    {
        var date = IsFirstEdition ? text : DateText.Simplified(text);
        if ((options.DayFirst ?? Format.DayFirst ?? fileFormat.DayFirst) is { } dayFirst)
        {
            return DateText.TryParse(date, dayFirst, out var days) ? Cell.OfDate(days) : null;
        }

        var byDay = DateText.TryParse(date, dayFirst: true, out var dayValue);
        var byMonth = DateText.TryParse(date, dayFirst: false, out var monthValue);
        if (byDay && byMonth && dayValue != monthValue)
        {
            const string Fix = "say which with --dates day-first or --dates month-first";
            throw Ambiguous(text, line, Cell.OfDate(dayValue), Cell.OfDate(monthValue), Fix);
        }

        return byDay || byMonth ? Cell.OfDate(byDay ? dayValue : monthValue) : null;
    }

    private Cell? ParseRarer(ReadOnlySpan<char> text, bool? comma, int line)
    {
        if (IsFirstEdition)
        {
            return null;
        }

        if ((Kind is null ? Format.HasNumbers : Kind == ColumnKind.Number) && TruthWords.ValueOf(text) is { } truth)
        {
            return Cell.OfNumber(truth);
        }

        var bound = NumberText.WithoutBound(text, out var side);
        if (bound.Length == text.Length || !TakesBounds || ParseNumber(bound, comma, line) is not { } limit)
        {
            return ParseMonthOrTime(text);
        }

        var place = side < 0 ? "just below " : side > 0 ? "just above " : "";
        Guess("bound", line, text, $"as {place}{limit}, and other such bounds likewise");
        return Cell.OfNumber(
            side < 0 ? Math.BitDecrement(limit.Number) : side > 0 ? Math.BitIncrement(limit.Number) : limit.Number);
    }

    // Among numbers, neither is more than a stray word.
    private Cell? ParseMonthOrTime(ReadOnlySpan<char> text)
    {
        var takesMonths = Kind is null ? !Format.HasNumbers && !Format.HasSeasons : Kind != ColumnKind.Number;
        return takesMonths && DateText.TryParseMonth(text, out var days) ? new Cell(CellKind.Month, days, null)
            : Kind is null && Format.IsBlank && text.Contains(':') ? ParseTime(text)
            : null;
    }

    private Cell? ParseTime(ReadOnlySpan<char> text) =>
        TimeText.TryParse(text is "0" ? "0:00" : text, Format.MinutesFirst, out var days) ? Cell.OfTime(days) : null;

    private void Guess(string topic, int line, ReadOnlySpan<char> text, string reading)
    {
        if (!guesses.ContainsKey(topic))
        {
            guesses[topic] = Diagnostic.Warning($"read '{text}' in column '{Name}' {reading}", new(file, line));
        }
    }

    private InputException Ambiguous(ReadOnlySpan<char> text, int line, Cell one, Cell other, string fix) =>
        new($"'{text}' in column '{Name}' could be {one} or {other}; {fix}", new SourceLocation(file, line));
}
