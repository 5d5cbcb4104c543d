using AmlDl.Cli.Frame;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>What <c>learn</c> has to tell.</summary>
/// <param name="Fit">How the model fits the training rows.</param>
/// <param name="Result">The model.</param>
/// <param name="OnUnseen">The score of <c>--test</c> or <c>--folds</c>, if one was given.</param>
/// <param name="UnseenRows">The rows of that score, in a few words.</param>
/// <param name="Times">The time of each stage.</param>
internal sealed record LearnReport(
    TrainingFit Fit,
    LearnResult Result,
    Evaluation? OnUnseen,
    string UnseenRows,
    (TimeSpan Read, TimeSpan Train, TimeSpan Test) Times)
{
    public Classifier Classifier => Result.Classifier;

    public ClassifierOutline Outline { get; } = new(Result.Classifier);

    public ScoreCard? Card { get; } = ScoreCard.Of(Result.Classifier);

    /// <summary>The fairest score that there is.</summary>
    public Evaluation Best => OnUnseen ?? Classifier.Record.Evaluation ?? Fit.Score;

    /// <summary>The columns that were unfit to learn from, each with what it holds.</summary>
    public List<(string Name, string Look)> LeftOut => field ??=
    [
        .. from column in Fit.Shape.Columns
           where column.Traits.IsUnfit
           where !Classifier.ColumnNames.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
           select (column.Name, column.Traits.Look == ColumnLook.FreeText ? "free text" : "row id"),
    ];

    public void Write(Invocation invocation)
    {
        if (invocation.Json)
        {
            invocation.WriteJson(json => new LearnJson(this, json).Write());
        }
        else
        {
            new LearnText(this, invocation.Output).Write();
        }
    }
}
