using AmlDl.Core;
using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Analysis;

/// <summary>
/// Answers questions. Every no comes from the solver on the duples, and every yes from the evaluator on an input. Most
/// answers are yes, so the cheap sources of input come first: earlier samples, then a guess, and only then a solution.
/// Where that wishes for calculated values which the params do not give, a search for such params comes last.
/// </summary>
internal sealed class Decider
{
    private const int MostRandomRows = 1024;
    private const int Guesses = 2;
    private const int WitnessAttempts = 32;
    private const int AttemptsBeforeClimbing = 4;
    private const int MostCells = 256;

    private readonly RuleEncoding encoding;
    private readonly Random random;
    private readonly CancellationToken cancellation;
    private readonly Solver solver;
    private readonly Justifier justifier;
    private readonly Climber? climber;
    private readonly long conflictBudget;
    private readonly List<double[]> starts = [];
    private double[] plainRow;

    public Decider(RuleEncoding encoding, long seed, long conflictBudget, CancellationToken cancellation)
    {
        this.encoding = encoding;
        this.conflictBudget = conflictBudget;
        this.cancellation = cancellation;
        random = new SeededRandom(seed);
        Cones = new Cones(encoding);
        var trials = new Trials(encoding.Rules);
        Samples = new Samples(encoding, trials);
        climber = encoding.Rules.ReadsCalculations
            ? new Climber(encoding, Cones, trials, conflictBudget, random)
            : null;
        justifier = new Justifier(encoding, Cones, random);
        solver = encoding.Circuit.SolverOf(encoding.Definitions, [Circuit.True, encoding.Valid], cancellation);
        plainRow = [.. encoding.Scales.Select(UsualNumber)];
        starts.Add(plainRow);
        FindLemmas();
        AnyValid = FindValidRows();
        trials.RequireSomeResult();
    }

    public Cones Cones { get; }

    public Samples Samples { get; }

    /// <summary>Whether any input is valid.</summary>
    public Answer AnyValid { get; }

    /// <summary>The complements of the classes over several cells whose bodies hold in none.</summary>
    public List<int> Lemmas { get; } = [];

    public void Decide(IReadOnlyList<Question> questions, Action<int>? settled = null)
    {
        var done = 0;
        foreach (var step in (Action<Question>[])[Guess, Solve, question => FindWitness(question)])
        {
            foreach (var question in questions.Where(question => question.Answer == Answer.Unknown))
            {
                cancellation.ThrowIfCancellationRequested();
                if (!Samples.Settle(question))
                {
                    step(question);
                }

                settled?.Invoke(done += question.Answer == Answer.Unknown ? 0 : 1);
            }

            Samples.Flush();
        }
    }

    /// <summary>
    /// Answers one question. For a yes it gives a confirmed input, as near to the defaults as it can.
    /// </summary>
    public Value?[]? FindWitness(Question question)
    {
        var constants = question.Constants();
        var verdict = Search(constants);
        if (verdict == Verdict.None)
        {
            question.Answer = Answer.No;
            return null;
        }

        for (var attempt = 0; attempt < WitnessAttempts; attempt++)
        {
            // The solver knows little of comparisons between inputs, so guesses take turns with its solution.
            var grid = attempt == AttemptsBeforeClimbing && climber is not null ? Climb(climber, constants)
                : verdict == Verdict.Found && attempt % 2 == 0 ? BuildGrid(constants, prefersNear: attempt == 0)
                : justifier.TryJustify(constants, AnyStart(), null) ? new CellGrid(encoding, justifier.Row) : null;
            if (grid is not null && Samples.Confirm(grid, question))
            {
                return grid.Inputs();
            }
        }

        return null;
    }

    private CellGrid? Climb(Climber search, int[] constants)
    {
        var start = justifier.TryJustify(constants, plainRow, null, prefersNear: true) ? justifier.Row : plainRow;
        return search.Find(constants, start, cancellation);
    }

    private double UsualNumber(Scale scale)
    {
        var usual = scale.Slot < encoding.Rules.Inputs.Count ? encoding.Rules.Inputs[scale.Slot].Default : 0;
        return scale.Type.Contains(usual) ? usual : scale.Representatives[0];
    }

    private double[] AnyStart() => starts[random.Next(starts.Count)];

    private Verdict Search(int[] constants) => Search(constants, Cones.NodesBelow(constants, withGuards: true));

    private Verdict Search(int[] constants, List<int> nodes)
    {
        var picks = constants.Concat(Lemmas)
            .Select(constant => new Pick(Literal.Variable(constant), Literal.Value(constant)));
        return solver.Find([.. picks], nodes, conflictBudget, cancellation);
    }

    /// <summary>Proposes a row that agrees with the solver's latest picks, if one comes easily.</summary>
    private bool TryPropose(Question question, int[] constants)
    {
        for (var attempt = 0; attempt < Guesses; attempt++)
        {
            if (justifier.TryJustify(constants, AnyStart(), solver))
            {
                Samples.Propose(justifier.Row, question);
                return true;
            }
        }

        return false;
    }

    /// <summary>Decides some nodes, and says whether that refuted the question or led to a row for it.</summary>
    private bool TrySolve(Question question, int[] constants, List<int> nodes)
    {
        var verdict = Search(constants, nodes);
        question.Answer = verdict == Verdict.None ? Answer.No : question.Answer;
        return verdict != Verdict.Found || TryPropose(question, constants);
    }

    /// <summary>
    /// Guesses from what the solver already knows of all input, and then from the question's closure.
    /// </summary>
    private void Guess(Question question)
    {
        var constants = question.Constants();
        if (Search([], []) != Verdict.Found || !TryPropose(question, constants))
        {
            TrySolve(question, constants, []);
        }
    }

    /// <summary>Guards may tie most inputs together, so the question's own cone is decided alone first.</summary>
    private void Solve(Question question)
    {
        var constants = question.Constants();
        if (!TrySolve(question, constants, Cones.NodesBelow(constants, withGuards: false)))
        {
            TrySolve(question, constants, Cones.NodesBelow(constants, withGuards: true));
        }
    }

    /// <summary>
    /// Builds an input from a solution, with a further cell for each class that must hold in some other.
    /// </summary>
    private CellGrid? BuildGrid(int[] constants, bool prefersNear)
    {
        CellGrid? grid = null;
        var start = prefersNear ? plainRow : AnyStart();
        var owed = new List<SomeCell>();
        var seen = new HashSet<SomeCell>();
        var startsRow = true;
        constants = [.. constants, .. Cones.Guards.SelectMany(guard => guard.Constants)];
        for (var cells = 0; cells < MostCells; cells++)
        {
            if (Search(constants) != Verdict.Found || !justifier.TryJustify(constants, start, solver, prefersNear))
            {
                return null;
            }

            start = [.. justifier.Row];
            grid?.Add(start, startsRow);
            grid ??= new CellGrid(encoding, start);
            foreach (var (some, isHere) in justifier.Joins)
            {
                if (seen.Add(some) && !isHere)
                {
                    owed.Add(some);
                }
            }

            if (owed.MaxBy(some => some.Rank) is not { } next)
            {
                return grid;
            }

            owed.Remove(next);
            startsRow = next.Rank == 0;
            seen.RemoveWhere(some => startsRow && some.Rank > 0);
            var shared = justifier.Wanted.Where(constant => IsShared(constant, next.Rank));
            constants = [next.Body, .. shared, .. Cones.Guards.SelectMany(guard => guard.Constants)];
        }

        return null;
    }

    /// <summary>Whether a constant says the same in all cells of an input (rank 0) or of a row (rank 1).</summary>
    private bool IsShared(int constant, int rank) => encoding.Circuit[constant] switch
    {
        Test test => test.Rank <= rank,
        SomeCell some => some.Rank <= rank,
        _ => false,
    };

    private void FindLemmas()
    {
        foreach (var joining in encoding.Rules.Order.Where(classification => classification.JoinsCells))
        {
            if (Search([encoding[joining.Matches[0]]]) == Verdict.None)
            {
                Lemmas.Add(Literal.Not(encoding[joining]));
            }
        }
    }

    /// <summary>
    /// Finds one valid row, and walks from it at random through others, which answer the easy questions.
    /// </summary>
    private Answer FindValidRows()
    {
        var anyValid = new Question(encoding.Rules.Terminators.Select(cause => Condition.Of(encoding, cause, false)));
        if (FindWitness(anyValid) is not { } valid)
        {
            return anyValid.Answer;
        }

        starts[0] = plainRow = [.. valid.Select(value => value?[0, 0] ?? 0), 0];
        var most = encoding.Rules.ShapedConstants.Count > 0 ? Block.Rows : MostRandomRows;
        var count = Math.Clamp(encoding.Rules.Matches.Count, Block.Rows, most);
        while (starts.Count < count)
        {
            cancellation.ThrowIfCancellationRequested();
            starts.Add(Redraw(starts[^1]));
            Samples.Propose(starts[^1], anyValid);
        }

        Samples.Flush();
        return Answer.Yes;
    }

    private double[] Redraw(double[] valid)
    {
        double[] row = [.. valid];
        foreach (var input in encoding.Rules.Inputs.Where(input => !input.IsSwitch))
        {
            var numbers = encoding.Scales[input.Index].Representatives;
            row[input.Index] = numbers[random.Next(numbers.Length)];
        }

        foreach (var guard in Cones.Guards)
        {
            var source = justifier.TryJustify(guard.Constants, row, null) ? justifier.Row : valid;
            guard.Scales.ForEach(scale => row[scale.Slot] = source[scale.Slot]);
        }

        return row;
    }
}
