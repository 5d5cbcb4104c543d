namespace AmlDl.Tables.Cells;

/// <summary>Gives the spellings of true, and those of false, in one column a single spelling each.</summary>
internal sealed class TruthWords
{
    private readonly string?[] firstWords = new string?[2];
    private bool hasOthers;

    /// <summary>Whether the cells so far were all true or false.</summary>
    public bool AreAll => firstWords is not [null, null] && !hasOthers;

    /// <summary>1 for true and 0 for false, in any letter case; otherwise null.</summary>
    public static int? ValueOf(ReadOnlySpan<char> text) =>
        text.Equals("true", StringComparison.OrdinalIgnoreCase) ? 1
        : text.Equals("false", StringComparison.OrdinalIgnoreCase) ? 0
        : null;

    public static bool IsTruth(ReadOnlySpan<char> text) => (ValueOf(text) ?? DigitOf(text)) is not null;

    /// <summary>Takes note of a cell that is not missing.</summary>
    public void Observe(ReadOnlySpan<char> text)
    {
        if (ValueOf(text) is { } truth)
        {
            firstWords[truth] ??= text.ToString();
        }
        else
        {
            hasOthers |= DigitOf(text) is null;
        }
    }

    /// <summary>The column's word for the same truth, or null. 1 and 0 count where the column has no others.</summary>
    public string? WordFor(ReadOnlySpan<char> text) =>
        firstWords is not [null, null] && (ValueOf(text) ?? (hasOthers ? null : DigitOf(text))) is { } truth
            ? firstWords[truth]
            : null;

    private static int? DigitOf(ReadOnlySpan<char> text) => text is "1" or "1.0" ? 1 : text is "0" or "0.0" ? 0 : null;
}
