using AmlDl.Core.Embeddings;
using AmlDl.Core.Solving;
using static AmlDl.Core.Tests.Solving.RandomFormula;

namespace AmlDl.Core.Tests.Solving;

public class SearchTests
{
    [Fact]
    public void Sums_have_the_solutions_that_brute_force_finds()
    {
        var counts = new HashSet<int>();
        Seeded.ForAll(600, random =>
        {
            var formula = new RandomFormula(random, random.Next(3, 11));
            Assert.Equal(formula.Solutions.Select(Spell).Order(), AllSolutions(formula.Search).Select(Spell).Order());
            counts.Add(formula.Solutions.Count);
        });
        Assert.InRange(counts.Count, 100, int.MaxValue);
    }

    [Fact]
    public void Questions_between_additions_get_true_answers_and_minimal_cores()
    {
        var longestCore = 0;
        Seeded.ForAll(200, random =>
        {
            var formula = new RandomFormula(random, 9);
            for (var question = 0; question < 12; question++)
            {
                List<int> assumed = [.. formula.Literals(random.Next(7)).Distinct()];
                var expected = formula.SolutionsWith(assumed);
                var verdict = formula.Search.Find([.. assumed], long.MaxValue, default);
                Assert.Equal(expected.Count > 0 ? Verdict.Found : Verdict.None, verdict);
                if (verdict == Verdict.Found)
                {
                    Assert.Contains(Spell(formula.Search.Picks()), expected.Select(Spell));
                    formula.RequireMore();
                    continue;
                }

                Assert.Subset(assumed.ToHashSet(), formula.Search.Core.ToHashSet());
                Assert.Empty(formula.SolutionsWith(formula.Search.Core));
                Assert.True(new Cores(formula.Search).Shrink(assumed, default));
                Assert.Empty(formula.SolutionsWith(assumed));
                Assert.All(assumed, literal => Assert.NotEmpty(formula.SolutionsWith(assumed.Except([literal]))));
                longestCore = Math.Max(longestCore, assumed.Count);
            }
        });
        Assert.InRange(longestCore, 4, 7);
    }

    [Fact]
    public void A_refutation_by_counting_rules_out_no_solution()
    {
        var refuted = 0;
        Seeded.ForAll(300, random =>
        {
            // Pigeons in holes, some of them barred by assumptions, with the holes as sums or as pairs.
            var (pigeons, holes) = (random.Next(3, 5), random.Next(3, 5));
            var search = new Search(pigeons * holes);
            var rules = new List<Quota>();
            rules.AddRange(Enumerable.Range(0, pigeons).Select(p => Count(holes, h => (p * holes) + h, 1, holes)));
            foreach (var hole in Enumerable.Range(0, holes).Select(h => Count(pigeons, p => (p * holes) + h, 0, 1)))
            {
                var pairs = hole.Terms.SelectMany((a, i) => hole.Terms[..i].Select(b => new Quota([a, b], 0, 1)));
                rules.AddRange(random.Next(2) == 0 ? [hole] : pairs.Where(_ => random.Next(12) > 0));
            }

            rules.ForEach(rule => rule.AddTo(search));
            int[] barred = [.. Enumerable.Range(0, pigeons * holes).Where(_ => random.Next(5) == 0)];
            if (search.Suppose([.. barred.Select(cell => Literal.Of(cell, false))]) is not { } formula)
            {
                return;
            }

            var relaxation = new Relaxation(formula, []);
            relaxation.Improve(1_000_000, default);
            if (relaxation.Refutation() is { } premises)
            {
                refuted++;
                Assert.All(premises, literal => Assert.True(formula.Trail.Fails(literal)));
                Assert.Equal(Verdict.None, search.Find([.. premises.Select(Literal.Not)], long.MaxValue, default));
            }
        });
        Assert.InRange(refuted, 20, 200);
    }

    [Fact]
    public void A_walk_ends_in_a_solution_when_there_are_many()
    {
        var walks = 0;
        Seeded.ForAll(200, random =>
        {
            var formula = new RandomFormula(random, 10);
            if (formula.Solutions.Count >= 100 && formula.Search.Suppose([]) is { } state
                && state.Sums.All.All(IsPlain))
            {
                bool[] start = [.. Enumerable.Range(0, 10).Select(i => state.Trail.Holds(Literal.Of(i, true)))];
                var walker = new Walker(new Inequalities(state, joinsPairs: false), start, new SeededRandom(walks++));
                walker.Walk(1_000_000, default);
                Assert.Contains(Spell(walker.Best), formula.Solutions.Select(Spell));
            }
        });
        Assert.InRange(walks, 50, 200);

        // A walk leaves out the sums whose guards are open.
        static bool IsPlain(Sum sum) => sum.Guard == Literal.None;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Counting_shows_that_26_pigeons_need_more_than_25_holes(bool inPairs)
    {
        const int Holes = 25;
        var search = new Search((Holes + 1) * Holes);
        for (var i = 0; i <= Holes; i++)
        {
            Count(Holes, hole => (i * Holes) + hole, 1, Holes).AddTo(search);
            var hole = Count(Holes + 1, pigeon => (pigeon * Holes) + (i % Holes), 0, 1);
            var pairs = hole.Terms.SelectMany((a, k) => hole.Terms[..k].Select(b => new Quota([a, b], 0, 1)));
            (inPairs ? pairs.ToList() : [hole]).ForEach(quota => quota.AddTo(search));
        }

        Assert.Equal(Verdict.None, search.Find([], conflictBudget: 20_000, default));
    }

    // These take thousands of conflicts, and so pass through forgetting, both kinds of restart, and walks.
    [Fact]
    public void Long_searches_agree_with_plain_backtracking()
    {
        var (conflicts, verdicts) = (0L, new HashSet<Verdict>());
        Seeded.ForAll(4, random =>
        {
            const int Variables = 22;
            var clauses = new SetList();
            var masks = new List<(int True, int False)>();
            for (var i = 0; i < 1950; i++)
            {
                int[] order = [.. Enumerable.Range(0, Variables)];
                random.Shuffle(order);
                int[] clause = [.. order[..7].Select(variable => Literal.Of(variable, random.Next(2) == 0))];
                clauses.Add(clause);
                masks.Add((Mask(clause, true), Mask(clause, false)));
            }

            var answer = new Cnf(Variables, clauses).Solve(null, default);
            Assert.Equal(CanExtend(masks, 0) ? Verdict.Found : Verdict.None, answer.Verdict);
            conflicts = Math.Max(conflicts, answer.Conflicts);
            verdicts.Add(answer.Verdict);
        });
        Assert.InRange(conflicts, 3000, long.MaxValue);
        Assert.Equal(2, verdicts.Count);

        static int Mask(int[] clause, bool value) =>
            clause.Where(literal => Literal.Value(literal) == value).Sum(literal => 1 << Literal.Variable(literal));

        static bool CanExtend(List<(int True, int False)> open, int variable)
        {
            var bit = 1 << variable;
            return open.Count == 0 || (open.TrueForAll(clause => (clause.True | clause.False) >= bit)
                && (CanExtend(open.FindAll(clause => (clause.True & bit) == 0), variable + 1)
                    || CanExtend(open.FindAll(clause => (clause.False & bit) == 0), variable + 1)));
        }
    }

    [Fact]
    public void A_stopped_search_can_go_on()
    {
        var search = new Search(2);
        search.AddAtLeast([new(Literal.Of(0, false), 3), new(Literal.Of(1, true), 4)], 7);
        Assert.Equal(Verdict.OutOfBudget, search.Find([], long.MaxValue, new CancellationToken(canceled: true)));
        Assert.Equal(Verdict.Found, search.Resume(long.MaxValue, default));
        Assert.Equal([false, true], search.Picks());
    }

    [Fact]
    public void Values_that_break_a_clause_are_not_accepted()
    {
        var clauses = new SetList();
        clauses.Add([Literal.Of(0, true), Literal.Of(1, false)]);
        Assert.Equal(["00", "10", "11"], Assignments(2).Where(new Cnf(2, clauses).Accepts).Select(Spell));
    }

    [Fact]
    public void Weights_that_overflow_are_refused() => Assert.Throws<OverflowException>(
        () => new Search(2).AddAtMost([new(0, long.MaxValue), new(2, -1)], 0));

    private static Quota Count(int length, Func<int, int> variableAt, long least, long most) =>
        new([.. Enumerable.Range(0, length).Select(i => new Weighted(2 * variableAt(i), 1))], least, most);
}
