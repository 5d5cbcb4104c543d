using System.Globalization;
using AmlDl.Core.Text;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>What <c>learn</c> prints.</summary>
internal sealed class LearnText(LearnReport report, TextWriter output)
{
    private const int MostColumnsNamed = 40;
    private const int MostColumnsRanked = 10;

    private readonly Classifier classifier = report.Classifier;
    private readonly TrainingFit fit = report.Fit;

    private bool IsRegression => classifier.Task == LearnTask.Regression;

    public void Write()
    {
        WriteColumns();
        WriteScores();
        if (!IsRegression)
        {
            output.WriteLine();
            EvaluationText.WriteConfusion(output, report.Best);
        }

        if (report.Card is { } card)
        {
            WriteSizes();
            output.WriteLine();
            Array.ForEach(card.ToString().Split('\n'), output.WriteLine);
        }
        else if (fit.Atoms.Count > 0)
        {
            WriteShares();
            WriteAtoms();
        }
    }

    private void WriteColumns()
    {
        var classes = Phrase.List(classifier.Classes, classifier.Classes.Count, 12);
        var target = IsRegression ? "is a number" : $"has {classifier.Classes.Count} classes: {classes}";
        output.WriteLine(Phrase.Printable($"{Phrase.Count(fit.Score.RowCount, "row")}; {classifier.Target} {target}"));
        if (fit.Shape.Image is { } image)
        {
            output.WriteLine($"  images of {image} pixels");
            return;
        }

        var kinds = report.Outline.Columns.GroupBy(input => input.IsDerived ? "from rules" : input.Kind.Name());
        foreach (var kind in kinds)
        {
            var names = Phrase.List(kind.Select(input => input.Name), kind.Count(), MostColumnsNamed);
            output.WriteLine(Phrase.Printable($"  {kind.Key}: {names}"));
        }

        if (report.LeftOut is { Count: > 0 } unfit)
        {
            var names = unfit.Select(column => $"{column.Name} ({column.Look})");
            output.WriteLine(Phrase.Printable($"  left out: {Phrase.List(names, unfit.Count, MostColumnsNamed)}"));
        }

        if (fit.Shape.MissingWords is { Count: > 0 } words)
        {
            var counts = words.Select(word => $"{Phrase.Number(word.Value)} {(word.Key == "" ? "empty" : word.Key)}");
            output.WriteLine(Phrase.Printable($"  missing cells: {Phrase.List(counts, words.Count, 12)}"));
        }
    }

    private void WriteScores()
    {
        var ending = report.Result.Stopped == StopReason.Time ? ", stopped by --time" : "";
        var seconds = report.Times.Train.TotalSeconds.ToString("F2", CultureInfo.InvariantCulture);
        var atoms = Phrase.Count(classifier.AtomCount, "atom");
        var model = report.Card is null
            ? $"{atoms} in {Phrase.Count(classifier.Record.Rounds, "round")}"
            : $"a score card of {atoms}";
        var training = IsRegression
            ? $"R² is {EvaluationText.Figure(fit.Score.RSquared)} on the training rows"
            : $"{Phrase.Percent(fit.Score.Accuracy)} of the training rows are right";
        output.WriteLine($"learned {model} ({seconds} s{ending}); {training}");
        output.WriteLine();
        if (report.OnUnseen is not null)
        {
            EvaluationText.WriteMeasures(output, report.OnUnseen, report.UnseenRows);
        }
        else if (classifier.Record.Evaluation is { } heldOut)
        {
            EvaluationText.WriteMeasures(output, heldOut, "held-out rows");
            if (classifier.Record.Rows > fit.Shape.RowCount && classifier.Record.Rows > fit.Score.RowCount)
            {
                output.WriteLine("  the earlier model may have seen them");
            }
        }
        else
        {
            EvaluationText.WriteMeasures(output, fit.Score, "training rows");
            output.WriteLine("no row could be held out, so this is no guide to new rows; measure them with --test");
        }
    }

    // A size that the user gave is shown among others only if a smaller one was kept.
    private void WriteSizes()
    {
        var (curve, kept) = (classifier.Record.Curve, classifier.Record.Rounds);
        if ((curve.Length <= ScoreCard.StepsToASize && kept == curve.Length) || classifier.Record.Evaluation is null)
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"atoms  {(IsRegression ? "RMSE" : "log-loss"),10}  {(IsRegression ? "R²" : "accuracy"),8}");
        foreach (var (round, atoms, accuracy, loss, _) in curve)
        {
            var first = IsRegression ? Phrase.Amount(loss) : EvaluationText.Figure(loss);
            var second = IsRegression ? EvaluationText.Figure(accuracy) : Phrase.Percent(accuracy);
            var mark = round == kept ? "  kept: no larger card is clearly better on the held-out rows" : "";
            output.WriteLine($"{atoms,5}  {first,10}  {second,8}{mark}");
        }
    }

    private void WriteShares()
    {
        if (fit.Shape.Image is not null)
        {
            return;
        }

        var ranked = report.Outline.RankedColumns();
        var score = IsRegression ? classifier.Target : $"the odds of {classifier.Classes[1]}";
        output.WriteLine();
        output.WriteLine($"{"share",7}  columns that matter");
        foreach (var (column, share) in ranked.Take(MostColumnsRanked))
        {
            var direction = report.Outline.DirectionOf(column) switch
            {
                1 => $" (a rise never lowers {score})",
                -1 => $" (a rise never raises {score})",
                _ => "",
            };
            var name = report.Outline.Columns[column].Name;
            output.WriteLine($"{Phrase.Percent(share),7}  {Phrase.Printable(name + direction)}");
        }

        if (ranked.Skip(MostColumnsRanked).ToList() is { Count: > 0 } rest)
        {
            var share = Phrase.Percent(rest.Sum(column => column.Share));
            output.WriteLine($"{share,7}  {Phrase.Count(rest.Count, "other column")}");
        }
    }

    private void WriteAtoms()
    {
        output.WriteLine();
        output.WriteLine($"{"rows",7} {"right",6}  strongest atoms");
        foreach (var (atom, (rows, right)) in fit.Atoms.Zip(fit.Support))
        {
            var share = rows == 0 ? "" : Phrase.Percent((double)right / rows);
            output.WriteLine($"{Phrase.Number(rows),7} {share,6}  {Phrase.Printable(atom.Sentence)}");
        }

        if (fit.Atoms.Count < classifier.AtomCount && fit.Shape.Image is null)
        {
            output.WriteLine();
            output.WriteLine("for a model that can be read whole, add --size 15 or --size auto");
        }
    }
}
