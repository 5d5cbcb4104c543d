using AmlDl.Core.Text;

namespace AmlDl.Tables.Cells;

/// <summary>Tells for one column whether a word such as <c>NA</c> marks a missing cell, or is Namibia.</summary>
internal sealed class MissingWords(TableOptions options, CellFormat format, CellFormat fileFormat)
{
    private readonly string[]? listed = options.Missing?.Select(word => word.Trim()).ToArray();

    private readonly double[] listedNumbers =
        [.. (options.Missing ?? []).Select(word => Cell.OfPlain(word.Trim()).Number).Where(double.IsFinite)];

    /// <summary>Whether the column holds the classes.</summary>
    public bool IsOfLabels { get; set; }

    /// <summary>The words that were taken as values, though they might mark missing cells.</summary>
    public Tally Kept { get; } = new();

    /// <summary>The cells <c>NA</c> among text that were taken as missing for want of a sign.</summary>
    public Tally Doubted { get; } = new();

    /// <summary>Whether the user listed this number, as one may -999.</summary>
    public bool Lists(double number) => listedNumbers.Length > 0 && listedNumbers.Contains(number);

    /// <summary>Whether a cell is missing in a column of any kind.</summary>
    public bool Lists(ReadOnlySpan<char> text)
    {
        foreach (var word in listed ?? [])
        {
            if (text.SequenceEqual(word))
            {
                return true;
            }
        }

        return text.IsEmpty || (listedNumbers.Length > 0 && NumberText.TryParsePlain(text, out var n) && Lists(n));
    }

    /// <summary>Whether the file itself says that the cell is missing, as R does by leaving off its quotes.</summary>
    public bool IsCertain(ReadOnlySpan<char> text, bool isQuoted) =>
        Lists(text) || ((format.QuotesAll || format.QuotesMarks) && !isQuoted && Cell.IsMissing(text));

    /// <summary>Whether a cell is missing. A guess is noted with its <paramref name="line"/>.</summary>
    public bool IsMissing(ReadOnlySpan<char> text, bool isQuoted, int line)
    {
        if (Lists(text) || !Cell.IsMissing(text))
        {
            return Lists(text);
        }

        var cannotBeOne = format.IsMostlyValues || (format.Truths.AreAll && listed is null);
        if (options.Edition == ReadingEdition.First || cannotBeOne)
        {
            return true;
        }

        if (listed is not null || (isQuoted && fileFormat.HasBareCells))
        {
            return false;
        }

        if (IsCertain(text, isQuoted))
        {
            return true;
        }

        var isLabel = IsOfLabels && text is "NA" or "N/A" or "n/a" or "null" or "Null";
        var isValue = isLabel || format.HasCodesLike(text);
        var guesses = isValue ? Kept : text is "NA" && !format.IsBlank ? Doubted : null;
        if (guesses is { Count: 0 })
        {
            guesses.Add(line, 1, text.ToString());
        }

        return !isValue;
    }
}
