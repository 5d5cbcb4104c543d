using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Proving;

/// <summary>
/// Finds the sufficient reason of one row. It starts from all that the model can tell about the row, and lets go of
/// one thing after another as long as a proof shows that no row then gets another prediction. So the reason suffices
/// at every moment. What had to stay once must stay for good, since the region only grows.
/// </summary>
internal sealed class ReasonSearch
{
    // Moving each bound as far as it will go takes several more proofs, and the hardest ones.
    private const int MostAtomsToWiden = 200;

    // Each step gets so many rounds of a hunt before the others have their turn.
    private const int FirstRounds = 3;

    private readonly Landmarks landmarks;
    private readonly RowSpace space;
    private readonly double[] row;
    private readonly RowPrediction prediction;
    private readonly Question question;
    private readonly CancellationToken stop;

    // What each column ranges over when nothing is said of it. The row's own cell is among that.
    private readonly Extent[] free;
    private State state;

    public ReasonSearch(Landmarks landmarks, double[] row, CancellationToken stop)
    {
        (this.landmarks, this.row, this.stop, space) = (landmarks, row, stop, landmarks.Space);
        prediction = space.Predict(row).Prediction;
        question = landmarks.OtherThan(prediction);
        free = [.. space.All.Select((all, column) => double.IsNaN(row[column])
            ? all with { MayBeMissing = true }
            : all with { Low = Math.Min(all.Low, row[column]), High = Math.Max(all.High, row[column]) })];
        var parts = landmarks.Cuts.Keys
            .Where(feature => !feature.IsColumn && !landmarks.Exact.Contains(feature.Column))
            .Where(part => !double.IsNaN(row[part.Column]));
        state = new State(
            [.. free.Select((all, column) => landmarks.Read.Contains(column) ? OwnCell(column) : all)],
            [.. parts.Select(feature => CellOf(feature, feature.ValueIn(row)))]);
    }

    public SufficientReason Find()
    {
        var columns = LeastHelpfulFirst();
        var isMinimal = LetGo([.. columns.Select(WithoutColumn), .. state.Parts.Select(WithoutPart)]);
        isMinimal &= LetGo([.. columns.Where(HasBounds).SelectMany(WithoutEitherBound)]);
        if (space.Sums.Model.Atoms.Length <= MostAtomsToWiden)
        {
            columns.FindAll(HasBounds).ForEach(Widen);
        }

        var conditions = columns.AsEnumerable().Reverse().Select(ConditionOn).OfType<Condition>().Concat(state.Parts);
        var words = conditions.Select(condition => condition.Describe(space.Schema));
        return new SufficientReason([.. words], isMinimal);
    }

    private static Func<State, State> WithoutPart(Condition part) =>
        now => now with { Parts = [.. now.Parts.Except([part])] };

    private Func<State, State> WithoutColumn(int column) => now => now.With(column, free[column]);

    private bool HasBounds(int column) =>
        state.Region[column] is { Categories: null, HasValues: true } extent && extent != free[column];

    private IEnumerable<Func<State, State>> WithoutEitherBound(int column) =>
    [
        now => now.With(column, now.Region[column] with { Low = free[column].Low }),
        now => now.With(column, now.Region[column] with { High = free[column].High }),
    ];

    /// <summary>Takes each step that keeps the prediction, and gives whether all the others are known not to.</summary>
    private bool LetGo(List<Func<State, State>> steps)
    {
        var isDecided = true;
        for (var rounds = FirstRounds; steps.Count > 0 && !stop.IsCancellationRequested; rounds++)
        {
            steps.RemoveAll(step =>
            {
                var hunt = Try(step(state), rounds);
                isDecided &= !hunt.IsStuck;
                return hunt.IsOver;
            });
        }

        return isDecided && steps is [];
    }

    /// <summary>Goes on to another state if that is proved to keep the prediction.</summary>
    private Hunt Try(State next, int rounds = FirstRounds)
    {
        var premise = Proposition.All([question.Premise, .. next.Parts.Select(Proposition.Of)]);
        var isSame = next.Parts.Length == state.Parts.Length && next.Region.AsSpan().SequenceEqual(state.Region);
        var within = question with { Region = next.Region, Premise = premise };
        var hunt = new Hunt(isSame ? within with { Breaches = [] } : within).Run(rounds, stop);
        state = hunt.IsProved ? next : state;
        return hunt;
    }

    private void Widen(int column)
    {
        var cuts = landmarks.Cuts.GetValueOrDefault(new Feature(column), []);
        var (low, high, _, _) = state.Region[column];
        var starts = cuts.Select(double.BitIncrement).Where(start => start < low);
        Stretch([.. starts.Reverse()], start => state.Region[column] with { Low = start });
        Stretch([.. cuts.Where(end => end > high)], end => state.Region[column] with { High = end });

        void Stretch(double[] outwards, Func<double, Extent> to)
        {
            for (int first = 0, last = outwards.Length - 1; first <= last;)
            {
                var middle = (first + last) / 2;
                var isKept = Try(state.With(column, to(outwards[middle]))).IsProved;
                (first, last) = isKept ? (middle + 1, last) : (first, middle - 1);
            }
        }
    }

    private List<int> LeastHelpfulFirst()
    {
        var (raised, lowered) = space.Schema.Chain is null ? (prediction.Class, prediction.RunnerUpClass) : (0, -1);
        var shares = new Shares(space.Sums.Model).Of(row, raised, lowered).InOrder;
        return
        [
            .. from column in landmarks.Read
               let help = lowered < 0 ? Math.Abs(shares[column]) : shares[column]
               orderby landmarks.Ruling.Contains(column), help, column
               select column,
        ];
    }

    /// <summary>The values of a column that nothing tells from the row's.</summary>
    private Extent OwnCell(int column) => double.IsNaN(row[column]) ? Extent.Missing
        : free[column].Categories is not null ? Extent.Of([(int)row[column]])
        : landmarks.Exact.Contains(column) ? new Extent(row[column], row[column])
        : free[column].Where(CellOf(new Feature(column), row[column]));

    private Condition CellOf(Feature feature, double value)
    {
        var cuts = landmarks.Cuts.GetValueOrDefault(feature, []);
        var above = Array.BinarySearch(cuts, value) is var found && found >= 0 ? found : ~found;
        return new Condition(
            feature,
            above > 0 ? cuts[above - 1] : double.NegativeInfinity,
            above < cuts.Length ? cuts[above] : double.PositiveInfinity,
            Negated: false);
    }

    private Condition? ConditionOn(int column)
    {
        var (extent, all, present) = (state.Region[column], free[column], Condition.IsPresent(new Feature(column)));
        return extent == all ? null
            : !extent.HasValues ? present.Opposite
            : extent.Categories is { } own ? Condition.IsAmong(column, own)
            : present with
            {
                Low = extent.Low > all.Low ? double.BitDecrement(extent.Low) : present.Low,
                High = extent.High < all.High ? extent.High : present.High,
            };
    }

    /// <summary>
    /// The rows that the reason covers: an extent for each column, and conditions on the parts of dates.
    /// </summary>
    private sealed record State(Extent[] Region, Condition[] Parts)
    {
        public State With(int column, Extent extent)
        {
            Extent[] region = [.. Region];
            region[column] = extent;
            return this with { Region = region };
        }
    }
}
