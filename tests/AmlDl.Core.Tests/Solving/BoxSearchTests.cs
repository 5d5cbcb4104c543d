using AmlDl.Core.Solving;

namespace AmlDl.Core.Tests.Solving;

public class BoxSearchTests
{
    [Fact]
    public void It_reaches_the_greatest_value_of_all_points_and_no_more() => Seeded.ForAll(300, random =>
    {
        var sizes = Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Next(1, 6)).ToArray();
        var axes = sizes.Select((size, axis) => new CellRun(sizes[..axis].Sum(), sizes[..(axis + 1)].Sum())).ToArray();
        IEnumerable<int> CellsOf(CellRun axis) => Enumerable.Range(axis.Start, axis.Length);
        CellTest Test(int axis) =>
            new(
                axis,
                [.. CellsOf(axes[axis]).Where(_ => random.Next(3) > 0).Select(cell => new CellRun(cell, cell + 1))]);
        var tests = Enumerable.Range(0, 15).Select(_ => Test(random.Next(axes.Length))).ToArray();
        var scale = random.Next(2) == 0 ? 1 : 1L << 46;
        var terms = Enumerable.Range(0, random.Next(40))
            .Select(
                _ => new Product(
                    random.NextInt64(-9 * scale, 9 * scale),
                    random.GetItems([.. Enumerable.Range(0, 15)], random.Next(5))))
            .ToArray();
        var problem = new BoxProblem(axes, tests);
        var open = Enumerable.Range(0, problem.CellCount)
            .Select(cell => axes.Any(axis => axis.Start == cell) || random.Next(5) > 0).ToArray();
        long ValueAt(int[] point) =>
            terms.Where(term => term.Tests.All(test => tests[test].HoldsAt(point))).Sum(term => term.Weight);
        var points = axes.Aggregate<CellRun, IEnumerable<int[]>>(
            [[]], (starts, axis) => starts.SelectMany(
                _ => CellsOf(axis).Where(cell => open[cell]), (start, cell) => (int[])[.. start, cell]));
        var best = points.Max(ValueAt);
        Verdict Find(long least) => new BoxSearch(problem, terms, least, open, point =>
        {
            Assert.True(ValueAt(point) >= least && point.All(cell => open[cell]));
            return Verdict.Found;
        }).Resume(long.MaxValue, default);

        Assert.Equal(Verdict.Found, Find(best));
        Assert.Equal(Verdict.None, Find(best + 1));
    });

    [Fact]
    public void A_point_in_doubt_is_never_a_proof()
    {
        var search = new BoxSearch(new BoxProblem([new(0, 2)], []), [], 0, [true, true], _ => Verdict.OutOfBudget);

        Assert.Equal(Verdict.OutOfBudget, search.Resume(long.MaxValue, default));
        Assert.True(search.HasGivenUp);
    }
}
