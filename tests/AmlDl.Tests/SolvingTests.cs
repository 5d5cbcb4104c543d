namespace AmlDl.Tests;

/// <summary>Solving as a user calls it, through public members only.</summary>
public class SolvingTests
{
    private static readonly (string, string)[] Dishes =
        [("soup", "no soup"), ("salad", "no salad"), ("cake", "no cake")];
    private static readonly Dictionary<string, long> Prices = new() { ["soup"] = 4, ["salad"] = 5, ["cake"] = 3 };
    private static readonly PickCount Two = PickCount.AtLeast(2, Prices.Keys);

    private static readonly Embedding Menu = Aml.Parse("""
        [C(f'{no}{dish}') for no in ['', 'no '] for dish in ['soup', 'salad', 'cake']]
        INC(C('sweet'), 'cake')
        EXC(C('wrong'), C('lunch'))
        INC('wrong', M('soup', 'cake'))
        """);

    [Fact]
    public void Counts_and_costs_choose_among_solutions()
    {
        var solutions = Menu.Solutions(["lunch"], Dishes, [Two]).Select(picks => string.Join(' ', picks));
        Assert.Equal(["salad cake", "soup salad"], solutions.Order());
        Assert.Equal(2, solutions.Count());
        Assert.Equal(["salad"], Assert.Single(Menu.Solutions(["lunch"], Dishes, [PickCount.Exactly(5, Prices)])));

        var cheapest = Menu.Solve(["lunch"], Dishes, new SolveOptions { Where = [Two], Minimize = Prices });
        Assert.Equal((SolveStatus.Solved, 8, 8), (cheapest.Status, cheapest.Cost.Value, cheapest.Bound.Value));
        Assert.Equal(["salad", "cake"], cheapest.Picks);
        Assert.Equal(9, Menu.Solve(["lunch"], Dishes, new SolveOptions { Maximize = Prices }).Cost);

        var any = Menu.Solve(["lunch"], Dishes, new SolveOptions { Where = [PickCount.AtMost(0, ["no cake"])] });
        Assert.Contains("cake", any.Picks);
        Assert.Null(any.Cost);
    }

    [Fact]
    public void An_impossible_lunch_is_explained_with_its_lines()
    {
        var budget = PickCount.AtMost(7, Prices);
        var options = new SolveOptions { Where = [Two, PickCount.AtMost(3, Prices.Keys), budget] };
        var result = Menu.Solve(["lunch"], Dishes, options);
        Assert.Equal((SolveStatus.Impossible, null), (result.Status, result.Picks));

        var why = Menu.Why(["lunch"], Dishes, options);
        Assert.Equal(SolveStatus.Impossible, why.Status);
        Assert.Equal([3, 4], why.Duples.Select(duple => Menu.OriginOf(duple).Location.Line));
        Assert.Equal([Two, budget], why.Counts);
        Assert.Equal("at most 7 of 4 * soup, 5 * salad, 3 * cake", budget.ToString());
        Assert.Equal(SolveStatus.Solved, Menu.Why(["lunch"], Dishes).Status);
    }

    [Fact]
    public void No_time_is_not_taken_for_no_solution()
    {
        var options = new SolveOptions { Time = TimeSpan.Zero };
        Assert.Equal(SolveStatus.OutOfTime, Menu.Solve(["lunch"], Dishes, options).Status);
        Assert.Equal(SolveStatus.OutOfTime, Menu.Why(["lunch"], Dishes, options).Status);
        Assert.Throws<OperationCanceledException>(
            () => Menu.Solve(["lunch"], Dishes, cancellation: new CancellationToken(canceled: true)));
    }

    [Fact]
    public void Faulty_counts_and_costs_are_refused()
    {
        string Refusal(SolveOptions options, params (string, string)[] more) =>
            Assert.Throws<InputException>(() => Menu.Solve(["lunch"], [.. Dishes, .. more], options)).Message;

        var huge = new Dictionary<string, long> { ["soup"] = long.MaxValue, ["cake"] = -1 };
        Assert.Contains("'cake' overflows", Assert.Throws<InputException>(() => PickCount.AtMost(1, huge)).Message);
        Assert.Contains("'cake' overflows", Refusal(new SolveOptions { Minimize = huge }));
        Assert.Contains("no complement", Refusal(new SolveOptions { Where = [PickCount.AtMost(1, ["sweet"])] }));
        Assert.Contains("did you mean 'soup'", Refusal(new SolveOptions { Where = [PickCount.AtMost(1, ["suop"])] }));
        Assert.Contains("more than once", Refusal(new SolveOptions { Where = [Two] }, ("soup", "sweet")));
        Assert.Throws<ArgumentException>(
            () => Menu.Solve(["lunch"], Dishes, new SolveOptions { Minimize = Prices, Maximize = Prices }));
    }

    [Fact]
    public void A_dimacs_file_is_solved()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("a.cnf", "p cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n");
        Assert.Equal(["3"], Dimacs.Solve(path).Picks);
        Assert.Equal(SolveStatus.OutOfTime, Dimacs.Solve(path, TimeSpan.Zero).Status);
        Assert.Equal(SolveStatus.Impossible, Dimacs.Solve(folder.Write("b.cnf", "p cnf 1 2\n1 0 -1 0")).Status);
    }
}
