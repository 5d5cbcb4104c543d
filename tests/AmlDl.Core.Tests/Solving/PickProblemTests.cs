using AmlDl.Core.Solving;
using AmlDl.Core.Tests.Plain;
using static AmlDl.Core.Tests.Solving.RandomFormula;

namespace AmlDl.Core.Tests.Solving;

public class PickProblemTests
{
    [Fact]
    public void Counts_optima_and_the_check_equal_brute_force()
    {
        var solvable = 0;
        Seeded.ForAll(400, random =>
        {
            var problem = RandomProblem(random);
            var expected = SolutionsOf(problem, Enumerable.Range(0, PartCount(problem)));
            Assert.Equal(expected.Select(Spell).Order(), problem.Solutions(default).Select(Spell).Order());
            var accepted = Assignments(problem.Pairs.Length).Where(problem.Check.Accepts);
            Assert.Equal(expected.Select(Spell), accepted.Select(Spell));

            var cost = Terms(random, problem.Pairs.Length);
            var sums = expected.ConvertAll(picks => (long?)Total(cost, picks));
            Assert.Equal(sums.Min(), problem.Optimize(cost, maximizes: false, default)?.Cost);
            Assert.Equal(sums.Max(), problem.Optimize(cost, maximizes: true, default)?.Bound);
            solvable += expected.Count > 0 ? 1 : 0;
        });
        Assert.InRange(solvable, 100, 350);
    }

    [Fact]
    public void A_reason_leaves_no_solution_and_can_spare_neither_a_part_nor_a_statement()
    {
        var lengths = new HashSet<int>();
        Seeded.ForAll(500, random =>
        {
            var problem = RandomProblem(random);
            var all = Enumerable.Range(0, PartCount(problem)).ToList();
            var lines = all.ConvertAll(_ => random.Next(1, all.Count + 1));
            var (parts, isMinimal) =
                new Reasons(problem, part => new SourceLocation("p", lines[part])).Explain(default);
            Assert.True(isMinimal);
            Assert.Equal(SolutionsOf(problem, all).Count > 0, parts.Length == 0);
            Assert.Equal(parts.Length == 0, SolutionsOf(problem, parts).Count > 0);
            foreach (var part in parts)
            {
                Assert.NotEmpty(SolutionsOf(problem, parts.Except([part])));
                var otherLines = parts.Select(other => lines[other]).Except([lines[part]]).ToList();
                Assert.NotEmpty(SolutionsOf(problem, all.Where(other => otherLines.Contains(lines[other]))));
            }

            lengths.Add(parts.Length);
        });
        Assert.Superset(new HashSet<int> { 0, 1, 2, 3, 4, 5 }, lengths);
    }

    [Fact]
    public void A_search_that_is_stopped_at_once_gives_no_answer()
    {
        var problem = RandomProblem(new Random(1));
        var stop = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() => problem.Solutions(stop).ToList());
        Assert.Throws<OperationCanceledException>(() => problem.Optimize([], maximizes: false, stop));
        Assert.Throws<OperationCanceledException>(() => new Reasons(problem, _ => null).Explain(stop));
    }

    [Fact]
    public void A_reason_that_is_stopped_while_it_shrinks_still_leaves_no_solution()
    {
        // Twenty pigeons in nineteen holes, and a further count that is not needed.
        var builder = RandomEmbeddings.Positives(null, 761, 0);
        (int, int)[] pairs = [.. Enumerable.Range(0, 380).Select(i => (2 * i, (2 * i) + 1))];
        var cells = Enumerable.Range(0, 380).Select(i => new Weighted(2 * i, 1)).ToList();
        Quota[] quotas =
        [
            .. cells.Chunk(19).Select(pigeon => new Quota(pigeon, 1, 19)),
            .. cells.GroupBy(cell => cell.Literal % 38).Select(hole => new Quota([.. hole], 0, 1)),
            new Quota([.. cells], 0, 300),
        ];
        var problem = new PickProblem(builder.Build(), [760], pairs, quotas);
        using var stop = new CancellationTokenSource();
        problem.Progress = new Alarm(progress => progress.Detail.Contains("found needed"), stop);

        var (parts, isMinimal) = new Reasons(problem, _ => null).Explain(stop.Token);

        Assert.False(isMinimal);
        Assert.Superset(Enumerable.Range(0, 39).ToHashSet(), parts.ToHashSet());
    }

    private static int PartCount(PickProblem problem) => problem.Embedding.DupleCount + problem.Quotas.Length;

    private static PickProblem RandomProblem(Random random)
    {
        var constants = random.Next(8, 16);
        var builder = RandomEmbeddings.Positives(random, constants, random.Next(constants), reach: constants);
        int[] goal = [.. RandomEmbeddings.Term(random, constants, 2).Distinct()];
        for (var negatives = random.Next(4); negatives > 0; negatives--)
        {
            int[] right = [.. RandomEmbeddings.Term(random, constants, 1), .. random.Next(4) > 0 ? goal : []];
            builder.Add(false, RandomEmbeddings.Term(random, constants, 4), right);
        }

        (int, int)[] pairs =
            [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => (random.Next(constants), random.Next(constants)))];
        Quota[] quotas = [.. Enumerable.Range(0, random.Next(3)).Select(_ => QuotaOver(random, pairs.Length))];
        return new PickProblem(builder.Build(), goal, pairs, quotas);
    }

    /// <summary>The solutions by their definition, when only some duples and counts are kept.</summary>
    private static List<bool[]> SolutionsOf(PickProblem problem, IEnumerable<int> parts)
    {
        var embedding = problem.Embedding;
        var isDuple = parts.ToLookup(part => part < embedding.DupleCount);
        return [.. Assignments(problem.Pairs.Length).Where(IsSolution)];

        bool IsSolution(bool[] picks)
        {
            var builder = RandomEmbeddings.Positives(null, embedding.ConstantCount, 0);
            foreach (var duple in isDuple[true])
            {
                builder.Add(embedding.IsPositive(duple), embedding.Left(duple), embedding.Right(duple));
            }

            builder.Add(true, [.. problem.Pairs.Select((pair, i) => picks[i] ? pair.Yes : pair.No)], problem.Goal);
            return isDuple[false].All(part => Meets(problem.Quotas[part - embedding.DupleCount], picks))
                && Naive.Violated(builder.Build()).Count == 0;
        }
    }

    private sealed class Alarm(Func<WorkProgress, bool> isDue, CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (isDue(value))
            {
                stop.Cancel();
            }
        }
    }
}
