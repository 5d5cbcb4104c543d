namespace AmlDl.Language.Tests;

/// <summary>Compares families with their plain twin: the same duples made by loops.</summary>
public sealed class FamilyTests
{
    private static readonly string[] Indexes = ["i", "j", "k"];

    [Fact]
    public void A_family_gives_the_duples_and_origins_of_its_loops() =>
        Seeded.ForAll(300, random => AssertLikeLoops(random, [random.Next(4), random.Next(1, 4), 2], 3));

    [Fact]
    public void A_family_large_enough_for_the_grid_gives_those_of_its_loops() =>
        Seeded.ForAll(4, random => AssertLikeLoops(random, [131, 127, 1], 1, "M(T('vi', i), T('vj', j))"));

    [Fact]
    public void An_uneven_family_gives_the_duples_and_origins_of_its_loops() => Seeded.ForAll(50, random =>
    {
        var groups = Enumerable.Range(0, random.Next(1, 60)).Select(_ => $"F('v')[:{random.Next(4)}]");
        var start = $"CV('v', 3); CV('w', 2); groups = [{string.Join(", ", groups)}]\n";
        AssertSame(
            start + "INC(T(T(groups, i), j), T('w', k))",
            start + "[INC(groups[i][j], F('w', k))"
                + " for i in range(len(groups)) for j in range(len(groups[i])) for k in range(2)]");
    });

    [Fact]
    public void Two_variables_that_happen_to_name_one_index_get_one_warning()
    {
        const string Start = "CV('v', 2)\nfor i in range(2):\n    for j in range(2):\n        pass\n";

        var warning = Assert.Single(Programs.Run(Start + "for _ in 'ab': INC(T('v', i), T('v', j))").Warnings);

        Assert.Equal(5, warning.Location!.Line);
        Assert.StartsWith("'i' and 'j' are variables with the same value", warning.Message, StringComparison.Ordinal);
        Assert.Empty(Programs.Run(Start + "INC(T('v', i), T('v', i))").Warnings);
    }

    private static void AssertLikeLoops(Random random, int[] lengths, int depth, string? left = null)
    {
        var start = "CMP(C('a'), C('b'))\n" + string.Concat(
            Indexes.Select((index, n) => $"CMP(CV('v{index}', {lengths[n]}), CV('w{index}', {lengths[n]}))\n"));
        var duple = $"EXC({left ?? Descriptor(random, depth)}, {Descriptor(random, depth)})";
        var used = Indexes.Where(index => duple.Contains($", {index})", StringComparison.Ordinal))
            .OrderBy(index => duple.IndexOf($", {index})", StringComparison.Ordinal));
        var loops = string.Concat(used.Select(index => $" for {index} in range(len(v{index}))"));

        AssertSame(start + duple, $"{start}[{duple.Replace("T(", "F(", StringComparison.Ordinal)}{loops}]");
    }

    private static string Descriptor(Random random, int depth)
    {
        var index = Indexes[random.Next(Indexes.Length)];
        return random.Next(depth == 0 ? 3 : 7) switch
        {
            0 => "'a'",
            1 => $"T('v{index}', {index})",
            2 => $"T('w{index}', {index})",
            3 => $"CMP({Descriptor(random, depth - 1)})",
            4 => $"['a', R('v{index}', T('v{index}', {index}))]",
            _ => $"M({Descriptor(random, depth - 1)}, {Descriptor(random, depth - 1)})",
        };
    }

    private static void AssertSame(string family, string loops)
    {
        var actual = Programs.Run(family).Embedding;
        var expected = Programs.Run(loops).Embedding;
        var sample = Enumerable.Range(0, expected.DupleCount).Where(duple => duple < 500 || duple % 97 == 0).ToList();

        Assert.Equal(string.Join('\n', Programs.Duples(expected)), string.Join('\n', Programs.Duples(actual)));
        Assert.Equal(sample.Select(i => expected.OriginOf(i)!.Values), sample.Select(i => actual.OriginOf(i)!.Values));
    }
}
