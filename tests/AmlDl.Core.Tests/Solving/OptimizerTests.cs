using AmlDl.Core.Solving;
using static AmlDl.Core.Tests.Solving.RandomFormula;

namespace AmlDl.Core.Tests.Solving;

public class OptimizerTests
{
    [Fact]
    public void An_optimum_equals_brute_force_and_leaves_the_search_as_it_was() => Seeded.ForAll(400, random =>
    {
        var formula = new RandomFormula(random, random.Next(3, 11));
        for (var question = 0; question < 3; question++)
        {
            var (cost, given) = (Terms(random, formula.Variables), formula.Literals(random.Next(3)));
            var solutions = formula.SolutionsWith(given);
            var optimizer = new Optimizer(formula.Search, cost, given);
            Assert.Equal(solutions.Count > 0 ? Verdict.Found : Verdict.None, optimizer.Minimize(default));
            if (solutions.Count > 0)
            {
                Assert.Equal(solutions.Min(values => Total(cost, values)), optimizer.Cost);
                Assert.Equal(optimizer.Cost, Total(cost, optimizer.Best));
                Assert.Contains(Spell(optimizer.Best), solutions.Select(Spell));
            }
        }

        Assert.Equal(formula.Solutions.Count, AllSolutions(formula.Search).Count);
    });

    // Small problems are over before the floors get a turn, so each is tried alone.
    [Fact]
    public void Cores_raise_the_floor_to_the_optimum_and_no_further() => Seeded.ForAll(400, random =>
    {
        var formula = new RandomFormula(random, random.Next(5, 11));
        var cost = Terms(random, formula.Variables);
        if (formula.Solutions.Count == 0)
        {
            return;
        }

        var (optimum, best) = (formula.Solutions.Min(values => Total(cost, values)), Int128.MaxValue);
        var cores = new CoreBound(formula.Search, new LinearForm(cost), []);
        for (var step = 0; step < 1000 && cores.Least < best; step++)
        {
            cores.Step(() => best = Int128.Min(best, Total(cost, formula.Search.Picks())), default);
        }

        Assert.Equal((optimum, optimum), (cores.Least, best));
    });

    [Fact]
    public void The_floor_of_a_relaxation_is_below_every_solution()
    {
        var tight = 0;
        Seeded.ForAll(400, random =>
        {
            var formula = new RandomFormula(random, random.Next(5, 11));
            var (cost, given) = (new LinearForm(Terms(random, formula.Variables)), formula.Literals(random.Next(2)));
            if (formula.SolutionsWith(given) is not { Count: > 0 } solutions)
            {
                return;
            }

            var state = formula.Search.Suppose(given);
            var open = state.OpenPart(cost, long.MaxValue, Literal.None).Terms;
            var relaxation = new Relaxation(state, open);
            relaxation.Improve(random.Next(1, 200_000), default);
            var floor = relaxation.Floor();
            var optimum = solutions.Min(values => Total(open, values));
            Assert.True(floor.Least <= optimum);
            Assert.All(solutions, values => Assert.True(
                Total(floor.Terms, values) <= floor.RoomAt((long)Total(open, values))));
            tight += optimum > 0 && floor.Least == optimum ? 1 : 0;
        });
        Assert.InRange(tight, 15, 400);
    }

    [Fact]
    public void Branching_alone_reaches_the_optimum() => Seeded.ForAll(400, random =>
    {
        var formula = new RandomFormula(random, random.Next(5, 11));
        var cost = new LinearForm(Terms(random, formula.Variables));
        var (search, cheaper) = (formula.Search, formula.Search.AddVariable());
        if (search.Suppose([]) is not { } state)
        {
            return;
        }

        var open = state.OpenPart(cost, long.MaxValue, Literal.None).Terms;
        var branching = new Branching(search, new Relaxation(state, open), [cheaper]);
        var ceiling = new Ceiling(search, new LinearForm(open), cheaper);
        long? best = null;
        while (!branching.IsOver)
        {
            if (branching.Step(best - 1 ?? open.Sum(term => term.Weight), default))
            {
                best = (long)Total(open, search.Picks());
                ceiling.LowerTo(best.Value - 1);
            }
        }

        Assert.Equal(formula.Solutions.Min(values => (long?)Total(open, values)), best);
    });

    [Fact]
    public void An_assignment_costs_what_a_table_over_subsets_says() => Seeded.ForAll(6, random =>
    {
        const int Size = 15;
        var unit = random.Next(2) == 0 ? 1 : 1L << 40;
        Weighted[] cost =
            [.. Enumerable.Range(0, Size * Size).Select(i => new Weighted(2 * i, random.NextInt64(unit * 500)))];
        var search = new Search(cost.Length);
        for (var line = 0; line < 2 * Size; line++)
        {
            var cells = Enumerable.Range(0, cost.Length).Where(i => i / Size == line || (i % Size) + Size == line);
            new Quota([.. cells.Select(i => new Weighted(2 * i, 1))], 1, 1).AddTo(search);
        }

        var least = new long[1 << Size];
        for (var taken = 1; taken < least.Length; taken++)
        {
            var row = int.PopCount(taken) - 1;
            least[taken] = Enumerable.Range(0, Size).Where(column => ((taken >> column) & 1) == 1)
                .Min(column => least[taken ^ (1 << column)] + cost[(row * Size) + column].Weight);
        }

        Assert.Equal(least[^1], Minimum(search, cost));
    });

    [Fact]
    public void A_knapsack_holds_what_a_table_over_weights_says() => Seeded.ForAll(10, random =>
    {
        Weighted[] sizes = [.. Enumerable.Range(0, 45).Select(i => new Weighted(2 * i, random.Next(50, 400)))];
        var losses = Array.ConvertAll(sizes, size => size with { Weight = -size.Weight - random.Next(-40, 40) });
        var least = new long[sizes.Sum(size => size.Weight) / 2];
        foreach (var (size, loss) in sizes.Zip(losses))
        {
            for (var room = least.Length - 1; room >= size.Weight; room--)
            {
                least[room] = Math.Min(least[room], least[room - size.Weight] + loss.Weight);
            }
        }

        var search = new Search(sizes.Length);
        search.AddAtMost(sizes, least.Length - 1);
        Assert.Equal(least[^1], Minimum(search, losses));
    });

    [Fact]
    public void A_cover_costs_what_a_table_over_subsets_says() => Seeded.ForAll(8, random =>
    {
        const int Elements = 14;
        int[] sets =
            [.. Enumerable.Range(0, 120).Select(i => random.Next(1 << Elements) & random.Next() & random.Next())];
        Weighted[] cost =
            [.. sets.Select((set, i) => new Weighted(2 * i, (100 * int.PopCount(set)) + random.Next(90)))];
        var search = new Search(sets.Length);
        for (var element = 0; element < Elements; element++)
        {
            search.AddClause([.. cost.Where((_, i) => ((sets[i] >> element) & 1) == 1).Select(term => term.Literal)]);
        }

        var least = new long[1 << Elements];
        for (var wanted = 1; wanted < least.Length; wanted++)
        {
            least[wanted] = int.MaxValue;
            for (var i = 0; i < sets.Length; i++)
            {
                var helps = (sets[i] & wanted) != 0;
                var total = helps ? least[wanted & ~sets[i]] + cost[i].Weight : int.MaxValue;
                least[wanted] = Math.Min(least[wanted], total);
            }
        }

        Assert.Equal(least[^1], Minimum(search, cost));
    });

    private static long Minimum(Search search, Weighted[] cost)
    {
        var optimizer = new Optimizer(search, cost, []);
        Assert.Equal(Verdict.Found, optimizer.Minimize(default));
        return optimizer.Cost;
    }
}
