namespace AmlDl.Tables.Cells;

/// <summary>What the first cells of a column, or of a whole file, have shown about how values are written.</summary>
/// <param name="edition">The rules of reading, which decide what can be a date.</param>
internal sealed class CellFormat(ReadingEdition edition)
{
    private int commaLead;
    private int dayLead;
    private string? suffix;
    private bool sawOpenNumber;
    private bool sawOpenDate;

    private int cells;
    private int numbers;
    private int dates;
    private int times;
    private bool sawLongClock;
    private bool sawShortClockPastADay;
    private int shortestDigits = int.MaxValue;
    private int capitals;
    private int lengthsOfCapitals;
    private int quoted;
    private bool saysYes;

    /// <summary>Whether the decimal mark is a comma; null while no cell has shown it.</summary>
    public bool? DecimalComma => commaLead == 0 ? null : commaLead > 0;

    /// <summary>Whether the day comes before the month; null while no cell has shown it.</summary>
    public bool? DayFirst => dayLead == 0 ? null : dayLead > 0;

    /// <summary>The unit that follows the number in every cell, as in <c>12 kg</c>; or null.</summary>
    public string? Unit => suffix is "" ? null : suffix;

    /// <summary>The first percent or currency sign of a number; empty if none has one, null without numbers.</summary>
    public string? Sign { get; private set; }

    /// <summary>Whether some cell reads two ways, and no other has settled which.</summary>
    public bool IsOpen => (sawOpenNumber && commaLead == 0) || (sawOpenDate && dayLead == 0);

    /// <summary>Whether every cell so far was missing.</summary>
    public bool IsBlank => cells == 0;

    public bool HasNumbers => numbers > 0;

    public bool IsMostlyValues => 2 * (numbers + dates + times) > cells;

    public bool HoldsTimes => times > numbers + dates && Unit is null;

    /// <summary>Whether times of two parts are a stopwatch's, which shows 59:30 and then 1:00:10.</summary>
    public bool MinutesFirst => sawLongClock && sawShortClockPastADay;

    /// <summary>Whether a cell such as <c>2019-20</c> shows that <c>2011-12</c> is no month.</summary>
    public bool HasSeasons { get; private set; }

    /// <summary>The number of digits up to which zeros are put in front; 0 if they never are.</summary>
    public int PaddedWidth { get; private set; }

    /// <summary>Whether different strings of digits could be one number, as 042 and 0042 are.</summary>
    public bool HoldsCodes => PaddedWidth > shortestDigits;

    public bool QuotesAll => cells > 0 && quoted == cells;

    /// <summary>Whether a word such as <c>NA</c> stood in quotes, which sets it apart from one that does not.</summary>
    public bool QuotesMarks { get; set; }

    /// <summary>For a file, whether some cell that is not empty has no quotes.</summary>
    public bool HasBareCells { get; set; }

    public TruthWords Truths { get; } = new();

    /// <summary>Whether the cells are codes of capitals, and <paramref name="text"/> looks like one of them.</summary>
    public bool HasCodesLike(ReadOnlySpan<char> text) =>
        text is "NA" or "NAN" && capitals >= 0.9 * cells && (lengthsOfCapitals & (1 << text.Length)) != 0 && !saysYes;

    /// <summary>Counts what a cell that is not missing shows, for its column and for <paramref name="file"/>.</summary>
    public void Observe(ReadOnlySpan<char> text, bool isQuoted, CellFormat file)
    {
        cells++;
        quoted += isQuoted ? 1 : 0;
        Truths.Observe(text);
        ObserveCode(text);
        ObserveTime(text);
        if (!ObserveNumber(text, file))
        {
            ObserveDate(text, file);
        }
    }

    /// <summary>Counts a number that was stored as one, and so shows nothing of how text is written.</summary>
    public void ObserveStored(double number)
    {
        cells++;
        numbers++;
        suffix = "";
        Truths.Observe(NumberText.Format(number));
    }

    /// <summary>The short word after a number, if the text is a number and such a word.</summary>
    private static ReadOnlySpan<char> UnitOf(ReadOnlySpan<char> text)
    {
        var end = text.LastIndexOfAnyInRange('0', '9') + 1;
        var unit = text[end..].TrimStart();
        var isUnit = end > 0 && unit.Length is > 0 and <= 10 && (char.IsLetter(unit[0]) || unit[0] is '°' or '℃')
            && Cell.IsNumber(text[..end]);
        return isUnit ? unit : [];
    }

    private bool ObserveNumber(ReadOnlySpan<char> text, CellFormat file)
    {
        var unit = UnitOf(text);
        suffix = suffix is null ? unit.ToString() : unit.SequenceEqual(suffix) ? suffix : "";
        var number = text[..^unit.Length].TrimEnd();
        var withPoint = NumberText.TryParse(number, decimalComma: false, out var pointValue);
        var withComma = number.ContainsAny(',', '.')
            ? NumberText.TryParse(number, decimalComma: true, out _)
            : withPoint;
        if (!withPoint && !withComma)
        {
            return false;
        }

        var vote = (withComma ? 1 : 0) - (withPoint ? 1 : 0);
        commaLead += vote;
        file.commaLead += vote;
        sawOpenNumber |= vote == 0 && number.Contains(',') && pointValue != 0;
        numbers += unit.IsEmpty ? 1 : 0;
        Sign = Sign is null or "" ? NumberText.SignOf(number) : Sign;
        return true;
    }

    private void ObserveDate(ReadOnlySpan<char> text, CellFormat file)
    {
        var date = edition == ReadingEdition.First ? text : DateText.Simplified(text);
        var dayFirst = DateText.TryParse(date, dayFirst: true, out var dayValue);
        var monthFirst = DateText.TryParse(date, dayFirst: false, out var monthValue);
        var vote = (dayFirst ? 1 : 0) - (monthFirst ? 1 : 0);
        dayLead += vote;
        file.dayLead += vote;
        sawOpenDate |= dayFirst && monthFirst && dayValue != monthValue;
        var isMonth = DateText.TryParseMonth(text, out _);
        dates += dayFirst || monthFirst || isMonth ? 1 : 0;
        HasSeasons |= !isMonth && text is [_, _, _, _, '-' or '/', _, _] && CodeText.IsDigits(text[..4]);
    }

    private void ObserveTime(ReadOnlySpan<char> text)
    {
        // "5m" may as well be metres or millions, so other cells must show that it is a time.
        if (TimeText.TryParse(text, minutesFirst: false, out var days) && UnitOf(text) is not "m")
        {
            times++;
            sawLongClock |= text.Count(':') == 2 && text[1] == ':';
            sawShortClockPastADay |= text is [< '6', _, ':', _, _] && days > 1;
        }
    }

    private void ObserveCode(ReadOnlySpan<char> text)
    {
        if (CodeText.IsDigits(text))
        {
            shortestDigits = Math.Min(shortestDigits, text.Length);
            PaddedWidth = Math.Max(PaddedWidth, CodeText.IsPadded(text) ? text.Length : 0);
        }
        else if (CodeText.IsCapitals(text))
        {
            capitals++;
            saysYes |= text is "YES";
            lengthsOfCapitals |= 1 << text.Length;
        }
    }
}
