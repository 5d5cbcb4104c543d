namespace AmlDl;

/// <summary>What became of a claim.</summary>
public enum ClaimVerdict
{
    /// <summary>It was neither proved nor refuted.</summary>
    Unknown,

    /// <summary>It is true of every row.</summary>
    Holds,

    /// <summary>There is a witness against it.</summary>
    Fails,
}

/// <summary>The answer to one question about a model.</summary>
public sealed class ClaimResult
{
    internal ClaimResult(string claim, ClaimVerdict verdict, WitnessRow[] witness, string[] notes)
    {
        Claim = claim;
        Verdict = verdict;
        Witness = witness;
        Notes = notes;
    }

    /// <summary>The claim as it was given, or a question in words, such as "ignores zip".</summary>
    public string Claim { get; }

    /// <summary>Whether it holds.</summary>
    public ClaimVerdict Verdict { get; }

    /// <summary>If it fails, the row that shows it; or two rows, for a question about changing a column.</summary>
    public IReadOnlyList<WitnessRow> Witness { get; }

    /// <summary>Why it is unknown, which rule a witness breaks, and which rows the question left out.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The verdict as the command spells it.</summary>
    internal string Word => Verdict.ToString().ToLowerInvariant();

    internal TimeSpan Time { get; init; }
}

/// <summary>A row on which a claim fails, with what <see cref="Classifier.PredictRow"/> makes of it.</summary>
public sealed class WitnessRow
{
    internal WitnessRow(IReadOnlyDictionary<string, object?> cells, RowPrediction prediction, double score)
    {
        Cells = cells;
        Prediction = prediction;
        Score = score;
    }

    /// <summary>For each column in order: a double, the text of a category, date or time, or null if missing.</summary>
    public IReadOnlyDictionary<string, object?> Cells { get; }

    /// <summary>The model's answer.</summary>
    public RowPrediction Prediction { get; }

    /// <summary>The number, or the log-odds of the second of two classes; NaN for more classes.</summary>
    public double Score { get; }

    /// <summary>The score as it is shown: as <c>predict</c> rounds it, unless that would hide the failure.</summary>
    internal double ShownScore { get; init; }
}
