using AmlDl.Tame.Rules;
using static AmlDl.Tame.Tests.Source;

namespace AmlDl.Tame.Tests;

/// <summary>A small random package over a few params of each type, whose cells can all be tried.</summary>
internal sealed class RandomPackage
{
    private static readonly string[] Relations = ["eq", "ne", "lt", "lte", "gt", "gte"];

    // Every way in which comparisons with 0, 1 and 2, and the tests of type, can come out.
    private static readonly (string Name, string Type, double[] Values)[] Inputs =
    [
        ("flag", "boolean", [0, 1]),
        ("kind", "Kind", [0, 1, 3]),
        ("count", "integer", [-1, 0, 1, 2, 3, 4]),
        ("size", "float", [-1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5, 3, 4]),
    ];

    private readonly Random random;
    private readonly bool isExact;
    private readonly int[] ranks;
    private readonly List<Term> classes = [];

    /// <param name="random">The source of choices.</param>
    /// <param name="highestRank">The highest rank of a param.</param>
    /// <param name="isExact">
    /// False adds what the duples do not fully capture: comparisons of two params, and joins.
    /// </param>
    public RandomPackage(Random random, int highestRank, bool isExact = true)
    {
        this.random = random;
        this.isExact = isExact;
        ranks = [.. Inputs.Select(_ => random.Next(highestRank + 1))];
        for (var count = random.Next(2, 9); classes.Count < count;)
        {
            var name = $"c{classes.Count}";
            var kind = random.Next(10);
            var (tag, attributes) = kind switch
            {
                0 => ("classify", "terminate='true'"),
                1 or 2 when !isExact => (kind == 1 ? "t:classify-scalar" : "t:classify-vector", ""),
                _ => ("classify", random.Next(2) == 0 ? "any='true'" : ""),
            };
            classes.Add(
                new Term($"<{tag} as='{name}' yields='{name}' {attributes}>", Body(2, kind == 0 ? 2 : 1), $"</{tag}>"));
        }
    }

    /// <summary>Every combination of the params' values.</summary>
    public static IReadOnlyList<double[]> Cells { get; } = Inputs.Aggregate(
        new List<double[]> { Array.Empty<double>() },
        (rows, input) => [.. rows.SelectMany(row => input.Values.Select(value => (double[])[.. row, value]))]);

    public static Value[] OneCell(RuleSet rules, double[] cell) =>
        [.. rules.Inputs.Select(input => Value.OneCell(input.Rank, cell[input.Index]))];

    /// <summary>Loads the package, with its matches in another order if <paramref name="shuffle"/> is given.</summary>
    public RuleSet Load(Random shuffle = null) => Source.Load(
        "<typedef name='Kind'><union><typedef name='Low'><enum><item name='A'/><item name='B'/></enum></typedef>"
        + "<typedef name='High'><enum><item name='C' value='3'/></enum></typedef></union></typedef>"
        + string.Concat(Inputs.Select((input, i) => Params(input.Name + "[][]"[..(2 * ranks[i])], input.Type)))
        + string.Concat(classes.Select(term => term.Spell(shuffle))));

    /// <summary>A random input. Unless it is ragged, all params share their index sets.</summary>
    public Value[] Input(bool isRagged)
    {
        int[] widths = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(1, 4))];
        widths = isRagged ? widths : [.. widths.Select(_ => widths[0])];
        return
        [
            .. Inputs.Select((input, i) => Value.Of(
                ranks[i],
                isRagged ? random.Next(1, 4) : widths.Length,
                row => isRagged ? random.Next(4) : widths[row],
                (_, _) => Pick(input.Values))),
        ];
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private Term[] Body(int depth, int least) =>
        [.. Enumerable.Range(0, random.Next(30) == 0 ? 0 : random.Next(least, 4)).Select(_ => Match(depth))];

    private Term Match(int depth)
    {
        var input = Pick(Inputs).Name;
        var operand = classes.Count > 0 && random.Next(3) == 0 ? $"c{random.Next(classes.Count)}" : input;
        var tag = Pick("any", "all");
        return random.Next(12) switch
        {
            0 or 1 when depth > 0 => new Term($"<{tag}>", Body(depth - 1, 1), $"</{tag}>"),
            2 => new Term(On(operand)),
            3 => new Term(
                $"<match on='{operand}' anyOf='{Pick("Low", "Kind", "boolean", "integer", "float", "empty")}'/>"),
            4 when classes.Count > 0 =>
                new Term(Is(Pick("flag", "c0"), Pick(Relations), $"c{random.Next(classes.Count)}")),
            5 => new Term(Pick(Is(operand, Pick(Relations), "flag"), Is("flag", Pick(Relations), operand))),
            6 when !isExact => new Term(Is("size", Pick(Relations), "count")),
            _ => new Term(Is(operand, Pick(Relations), $"#{random.Next(operand == input ? 3 : 2)}")),
        };
    }

    private sealed record Term(string Open, Term[] Children = null, string Close = "")
    {
        public string Spell(Random shuffle)
        {
            Term[] children = [.. Children ?? []];
            shuffle?.Shuffle(children);
            return Open + string.Concat(children.Select(child => child.Spell(shuffle))) + Close;
        }
    }
}
