using System.Diagnostics;
using AmlDl.Core;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Proving;

/// <summary>Decides one claim, and says what the answer rests on.</summary>
internal sealed class Trial(Claim claim, TimeSpan time, CancellationToken cancellation)
{
    private const int MostBreachesToLookAt = 100;

    // Tidying a witness is a courtesy, which must not take as long as the search may.
    private static readonly TimeSpan TimeForTidying = TimeSpan.FromSeconds(2);

    private readonly RowSpace space = claim.Space;

    /// <summary>Whether some row is known to be of the kind that the claim is about.</summary>
    private bool hasSubject;

    private string OutOfTime => $"it was not decided in {Cell.OfNumber(time.TotalSeconds)} s; --time allows more";

    /// <summary>The error if the claim is about no row at all.</summary>
    public Diagnostic? Screen()
    {
        if (claim.Subject is not var (question, error))
        {
            hasSubject = true;
            return null;
        }

        // This is quick unless the rules are hard, so it does not depend on a short time limit.
        using var deadline = Deadline.After(time > TimeForTidying ? time : TimeForTidying, cancellation);
        var hunt = new Hunt(question).Run(int.MaxValue, deadline.Token);
        hasSubject = hunt.Witness is not null;
        return hunt.IsProved ? error : null;
    }

    public ClaimResult Run()
    {
        var clock = Stopwatch.StartNew();
        using var deadline = Deadline.After(time, cancellation);
        var question = claim.ToQuestion(isPlain: false);
        var hunt = new Hunt(question).Run(int.MaxValue, deadline.Token);
        cancellation.ThrowIfCancellationRequested();
        var (verdict, witness, notes) = hunt.Witness is { } found ? Refute(question, found)
            : hunt.IsProved ? (ClaimVerdict.Holds, [], [.. claim.NotesOn(null), .. Reservations()])
            : (ClaimVerdict.Unknown, [], [hunt.IsStuck ? Obstacle(question) : OutOfTime]);
        return new ClaimResult(claim.Text, verdict, witness, notes) { Time = clock.Elapsed };
    }

    private static string Obstacle(Question question)
    {
        var parts = question.Breaches.Take(MostBreachesToLookAt)
            .SelectMany(breach => breach.Inequalities.Select(each => each.Guard).Append(breach.Required))
            .Concat(question.Definitions.Select(definition => definition.IsYes));
        return parts.SelectMany(part => part.Leaves()).OfType<Proposition.Opaque>().FirstOrDefault() is { } opaque
            ? $"no witness was found, and a proof cannot follow the rules here: {opaque.Cause}"
            : "no witness was found, and a proof cannot follow a ring of comparisons between columns";
    }

    /// <summary>The rows that a proof leaves out because of rules.</summary>
    private IEnumerable<string> Reservations()
    {
        var whole = space.GivenColumns.Select(column => space[column]).Where(ruler => ruler.IsWhole).ToList();
        if (whole.Count > 0)
        {
            var names = Phrase.List(whole.Select(ruler => ruler.Input.Name), whole.Count, 8);
            yield return $"the rules take only whole numbers in {names}";
        }

        if (!new Hunt(Question.ForAnyRow(space, space.Readable.Not)).Run(rounds: 3, cancellation).IsProved)
        {
            yield return "rows with a cell that is not among the values of its type in the rules are left out";
        }

        if (space.Calculates)
        {
            yield return "rows on which a calculation of the rules fails are left out";
        }

        if (!hasSubject)
        {
            yield return "no row was found that it is about, so it may say nothing";
        }
    }

    private (ClaimVerdict, WitnessRow[], string[]) Refute(Question question, double[] found)
    {
        using var deadline = Deadline.After(TimeForTidying, cancellation);
        var (row, isPlain) = OrdinaryWitness.Of(claim, found, deadline.Token);
        var rows = question.Varied is { } varied ? Twins.Split(row, varied) : [row];
        var witness = Array.ConvertAll(rows, each => Confirmed(each, isPlain));
        string[] hidden = isPlain ? [] : ["it fails by less than the digits that predict prints"];
        return witness.Contains(null)
            ? (ClaimVerdict.Unknown, [], ["it fails only on values that a table cannot spell"])
            : (ClaimVerdict.Fails, [.. witness.OfType<WitnessRow>()], [.. claim.NotesOn(row), .. hidden]);
    }

    /// <summary>A row as a table spells it, if reading that and predicting gives what the search went by.</summary>
    private WitnessRow? Confirmed(double[] row, bool isPlain)
    {
        var cells = new OrderedDictionary<string, object?>();
        foreach (var column in space.GivenColumns)
        {
            var input = space[column].Input;
            var isNumber = input.Kind == ColumnKind.Number && !double.IsNaN(row[column]);
            cells[input.Name] = isNumber ? row[column] : input.TextOf(row[column]);
        }

        var (expected, actual) = (space.Predict(row), space.Sums.Model.PredictRow(cells));
        var isSame = actual.Class == expected.Prediction.Class && actual.Value.Equals(expected.Prediction.Value)
            && actual.Chances.SequenceEqual(expected.Prediction.Chances);
        var shown = isPlain ? Thresholds.Round(expected.Score, space.Schema.Decimals) : expected.Score;
        return isSame ? new WitnessRow(cells, actual, expected.Score) { ShownScore = shown } : null;
    }
}
