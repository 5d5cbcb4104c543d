using AmlDl.Core.Solving;
using AmlDl.Language.Evaluation;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>
/// <c>SOLVE</c>, <c>SOLUTIONS</c> and <c>WHY</c>. The goal and the choices are their first arguments.
/// </summary>
internal sealed class Searches(
    Draft draft, Queries queries, Complements complements, SearchLog log, Whereabouts now, Budget budget)
{
    private const int MostNames = 12;

    /// <summary>One solution, the best if there is a cost; or <c>None</c>.</summary>
    public object Solve(Arguments a, List<CountValue> counts, WeightedPicks? cost, bool maximizes)
    {
        var call = Prepare(a, counts);
        var parameter = maximizes ? "maximize" : "minimize";
        var terms = cost is null ? null : call.Choices.TermsOf(cost, name => NoChoice(name, parameter, parameter));
        bool[]? picks = null;
        Run(call, stop =>
        {
            var best = terms is null ? null : call.Problem.Optimize(terms, maximizes, stop);
            picks = terms is null ? call.Problem.Solutions(stop).FirstOrDefault() : best?.Picks;
            call.Record.Objective = best is null ? null : (best.Cost, best.Bound);
            return picks is null ? Verdict.None : best?.Cost == best?.Bound ? Verdict.Found : Verdict.OutOfBudget;
        });
        return picks is null ? Value.None : Accept(call, picks);
    }

    /// <summary>
    /// At most so many solutions. A list that the time cut short would pass for all, so none is given.
    /// </summary>
    public Items Solutions(Arguments a, List<CountValue> counts, long limit)
    {
        var call = Prepare(a, counts);
        var solutions = new List<object>();
        if (limit > 0)
        {
            call.Record.SolutionCount = 0;
            Run(call, stop =>
            {
                using var found = call.Problem.Solutions(stop).GetEnumerator();
                while (solutions.Count < limit && found.MoveNext())
                {
                    Items.Append(solutions, Accept(call, found.Current), budget);
                    call.Record.SolutionCount = solutions.Count;
                }

                return solutions.Count > 0 ? Verdict.Found : Verdict.None;
            });
        }

        return new Items(solutions);
    }

    /// <summary>The duples and counts that leave no solution, in the order of the text; none if there is one.</summary>
    public Items Why(Arguments a, List<CountValue> counts)
    {
        var call = Prepare(a, counts);
        var embedding = call.Problem.Embedding;
        var stated = draft.SoFar();
        Run(call, stop =>
        {
            var (parts, isMinimal) = new Reasons(call.Problem, PlaceOf).Explain(stop);
            budget.Items(parts.Length);
            call.Record.Reasons =
            [
                .. parts.Select(ReasonOf)
                    .OrderBy(reason => reason.Origin.Location.File, StringComparer.Ordinal)
                    .ThenBy(reason => reason.Origin.Location.Line),
            ];
            return parts.Length == 0 ? Verdict.Found : isMinimal ? Verdict.None : Verdict.OutOfBudget;
        });
        return new Items([.. call.Record.Reasons!]);

        SourceLocation? PlaceOf(int part) => part < embedding.DupleCount
            ? queries.PlaceOf(part, stated)
            : draft.Locate(counts[part - embedding.DupleCount].Position);

        StatedReason ReasonOf(int part)
        {
            if (part >= embedding.DupleCount)
            {
                var count = counts[part - embedding.DupleCount];
                return new(count.Describe(MostNames), new DupleOrigin(draft.Locate(count.Position), count.Values));
            }

            var text = stated.Constants.Describe(
                embedding.IsPositive(part), embedding.Left(part), embedding.Right(part), MostNames);
            return new(text, queries.OriginOf(part, stated));
        }
    }

    private static InputException NoChoice(string name, string counter, string parameter) =>
        new Blame(name, Parameter: parameter)
            .For($"{counter} counts '{name}', but neither it nor its complement is among the choices");

    private Call Prepare(Arguments a, List<CountValue> counts)
    {
        var goal = queries.TermOf(a[0], "goal");
        draft.Buffer.Clear();
        draft.Buffer.Add([a[1]]);
        var choices = new Choices(draft.Buffer.Ids, complements, draft.Declarations.Table);
        var embedding = queries.Current();
        budget.Spend(1000 + embedding.ConstantCount + (2L * embedding.MemberCount));
        var quotas = counts.ConvertAll(count => new Quota(
            choices.TermsOf(
                count.Picks,
                name => NoChoice(name, $"the {count.Command} of {draft.Locate(count.Position).WholeLine}", "where")),
            count.Least,
            count.Most));
        draft.NoteSearched(goal, choices.Pairs);
        var record = new SearchRecord(a.Signature.Name, draft.Locate(now.Position));
        return new Call(new PickProblem(embedding, goal, choices.Pairs, [.. quotas]), choices, record);
    }

    private void Run(Call call, Func<CancellationToken, Verdict> search)
    {
        log.Run(call.Record, call.Problem, stop => call.Record.Verdict = search(stop));
        budget.Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>A solution as the vector of the choices that it picks.</summary>
    private Vector Accept(Call call, bool[] picks)
    {
        var (problem, table) = (call.Problem, draft.Declarations.Table);
        if (call.Record.Picks is null)
        {
            call.Clashes = new ClashFinder(problem.Embedding, problem.Goal, complements);
        }

        if (call.Clashes?.Find(problem.Pairs, picks) is { } constant)
        {
            WarnOfClash(constant, problem.Goal);
            call.Clashes = null;
        }

        budget.Spend(64 + (2L * picks.Length));
        var ids = call.Choices.PickedBy(picks);
        call.Record.Picks ??= ids.Select(id => table[id]);
        return new Vector(table, ids);
    }

    private void WarnOfClash(int constant, int[] goal)
    {
        var table = draft.Declarations.Table;
        var (first, second) = (table.DeclarationOf(constant), table.DeclarationOf(complements.Of(constant)));
        var (name, other) = (table[constant], table[complements.Of(constant)]);
        var inStep = first.IsVector && second.IsVector && first.Length == second.Length
            && constant - first.First == complements.Of(constant) - second.First;
        var pair = inStep ? $"T('{first.Name}'), T('{second.Name}')" : $"'{name}', '{other}'";
        var target = goal is [var only] ? $"'{table[only]}'" : "goal";
        draft.Warnings.Add(
            $"a solution makes both '{name}' and its complement '{other}' hold, since CMP adds no duple; "
            + $"forbid that with INC('wrong', M({pair})) and EXC('wrong', {target})");
    }

    private sealed record Call(PickProblem Problem, Choices Choices, SearchRecord Record)
    {
        /// <summary>Null once a clash has been warned of.</summary>
        public ClashFinder? Clashes { get; set; }
    }
}
