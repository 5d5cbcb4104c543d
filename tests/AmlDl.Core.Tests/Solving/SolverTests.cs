using AmlDl.Core.Solving;
using AmlDl.Core.Tests.Plain;

namespace AmlDl.Core.Tests.Solving;

public class SolverTests
{
    [Fact]
    public void Solutions_equal_brute_force_on_small_random_embeddings()
    {
        var counts = new HashSet<int>();
        Seeded.ForAll(500, random =>
        {
            var constants = random.Next(6, 22);
            var builder = RandomEmbeddings.Positives(random, constants, random.Next(constants), reach: constants);
            var goal = RandomEmbeddings.Term(random, constants, 2);
            for (var negatives = random.Next(4); negatives > 0; negatives--)
            {
                int[] right = [.. RandomEmbeddings.Term(random, constants, 1), .. random.Next(4) > 0 ? goal : []];
                builder.Add(false, RandomEmbeddings.Term(random, constants, 5), right);
            }

            var pairs = Enumerable.Range(0, random.Next(7))
                .Select(_ => (random.Next(constants), random.Next(constants)))
                .ToList();
            foreach (var (yes, no) in pairs.Where(_ => random.Next(3) == 0))
            {
                builder.Add(true, [0], [yes, no]);
                builder.Add(false, [0], goal);
            }

            var embedding = builder.Build();
            var expected =
                Naive.Subsets(pairs.Count).Where(yes => StaysConsistent(embedding, goal, pairs, yes)).ToList();
            var found = new PickProblem(embedding, goal, [.. pairs], []).Solutions(default).Select(Yeses);
            Assert.Equal(Naive.Spelled(expected), Naive.Spelled(found));
            counts.Add(expected.Count);
        });
        Assert.InRange(counts.Count, 15, int.MaxValue);
    }

    [Fact]
    public void One_solver_answers_many_questions_as_brute_force_does() => Seeded.ForAll(40, random =>
    {
        const int Variables = 12;
        var clauses = RandomClauses(random, Variables, random.Next(30, 60));
        var solver = SolverOf(Variables, clauses);
        var expected = Naive.Subsets(Variables).Where(yes => Satisfies(yes, clauses)).ToList();
        for (var question = 0; question < 20; question++)
        {
            var assumed = RandomClauses(random, Variables, 1)[0][..random.Next(4)];
            var exists = expected.Exists(yes => assumed.All(pick => yes.Contains(pick.Pair) == pick.Yes));
            Assert.Equal(exists ? Verdict.Found : Verdict.None, solver.Find(assumed, null, long.MaxValue, default));
            if (exists)
            {
                int[] found = [.. Enumerable.Range(0, Variables).Where(pair => solver.PickOf(pair).Value)];
                Assert.True(Satisfies(found, [.. clauses, .. assumed.Select(pick => new[] { pick })]));
            }

            if (question % 7 == 0)
            {
                var all = RandomFormula.AllSolutions(solver.Search).Select(Yeses);
                Assert.Equal(Naive.Spelled(expected), Naive.Spelled(all));
            }
        }
    });

    [Theory]
    [InlineData(7, 7, 5040)]
    [InlineData(8, 7, 0)]
    public void Restarts_and_forgetting_lose_and_repeat_no_way_to_house_pigeons(int pigeons, int holes, int ways)
    {
        var solutions = RandomFormula.AllSolutions(Pigeons(pigeons, holes).Search)
            .ConvertAll(picks => string.Join(' ', Yeses(picks)));
        Assert.Equal(ways, solutions.Count);
        Assert.Equal(ways, solutions.Distinct().Count());
    }

    [Fact]
    public void A_search_gives_up_when_its_budget_is_spent() =>
        Assert.Equal(Verdict.OutOfBudget, Pigeons(9, 8).Find([], null, 10, default));

    [Fact]
    public void Pairs_that_are_not_asked_for_stay_open()
    {
        var solver = SolverOf(3, [[new Pick(0, false), new Pick(1, false)]]);
        Assert.Equal(Verdict.Found, solver.Find([], [0], 10, default));
        Assert.Equal([true, false, null], Enumerable.Range(0, 3).Select(solver.PickOf));
    }

    private static int[] Yeses(bool[] picks) => [.. Enumerable.Range(0, picks.Length).Where(pair => picks[pair])];

    private static bool StaysConsistent(Embedding embedding, int[] goal, List<(int Yes, int No)> pairs, int[] yes)
    {
        var builder = RandomEmbeddings.Positives(null, embedding.ConstantCount, 0);
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            builder.Add(embedding.IsPositive(duple), embedding.Left(duple), embedding.Right(duple));
        }

        for (var pair = 0; pair < pairs.Count; pair++)
        {
            builder.Add(true, [yes.Contains(pair) ? pairs[pair].Yes : pairs[pair].No], goal);
        }

        return Naive.Violated(builder.Build()).Count == 0;
    }

    private static List<Pick[]> RandomClauses(Random random, int variables, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => Array.ConvertAll(new int[3], _ => new Pick(random.Next(variables), random.Next(2) == 0))),
    ];

    private static bool Satisfies(int[] yes, List<Pick[]> clauses) =>
        clauses.TrueForAll(clause => clause.Any(pick => yes.Contains(pick.Pair) == pick.Yes));

    private static Solver Pigeons(int pigeons, int holes)
    {
        var all = Enumerable.Range(0, pigeons * holes).ToList();
        var somewhere = all.Chunk(holes).Select(own => Array.ConvertAll(own, pair => new Pick(pair, true)));
        var alone =
            from a in all
            from b in all
            where a < b && a % holes == b % holes
            select new Pick[] { new(a, false), new(b, false) };
        return SolverOf(all.Count, [.. somewhere, .. alone]);
    }

    /// <summary>A clause fails when the opposites of all its picks are made.</summary>
    private static Solver SolverOf(int variables, List<Pick[]> clauses)
    {
        var builder = new EmbeddingBuilder().Exclude(["wrong"], ["goal"]);
        var pairs = Enumerable.Range(0, variables)
            .Select(i => (builder.Constant($"True{i}"), builder.Constant($"False{i}")))
            .ToList();
        clauses.ForEach(clause => builder.Include(["wrong"], clause.Select(pick => $"{!pick.Yes}{pick.Pair}")));
        return new Solver(builder.Build(), [builder.Constant("goal")], pairs);
    }
}
