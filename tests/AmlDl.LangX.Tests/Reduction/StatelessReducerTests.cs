using AmlDl.LangX.Reduction;

namespace AmlDl.LangX.Tests.Reduction;

/// <summary>The calculators of section 1.1 of the paper, and their worked reductions.</summary>
public class StatelessReducerTests
{
    private static readonly StatelessReducer<Piece> Calculator = new(
        [
            new((a, b) => (a, b) is ({ Sign: "" }, { Number: null, Sign: "+" or "*" or ")" })
                    ? a with { Sign = b.Sign }
                    : null,
                ResultPriority.Second),
            new((a, b) => a.Number is { } n && b.Number is { } m && a.Sign is "+" or "*"
                    ? b with { Number = a.Sign == "+" ? n + m : n * m }
                    : null,
                ResultPriority.Second),
            new((a, b) => (a, b) is ({ Sign: "(" }, { Number: not null, Sign: ")" }) ? b with { Sign = "" } : null,
                ResultPriority.First),
        ],
        piece => piece.Sign switch { "+" => 1, "*" => 2, ")" => 0, _ => Priority.Infinity });

    [Fact]
    public void The_first_worked_reduction_takes_the_steps_of_the_paper()
    {
        string[] steps =
        [
            "1+_1 2_inf *_2 3_inf +_1 4_inf",
            "1+_1 2*_2 3_inf +_1 4_inf",
            "1+_1 2*_2 3+_1 4_inf",
            "1+_1 6+_1 4_inf",
            "7+_1 4_inf",
            "7+_1 4_0",
            "11_0",
        ];

        Assert.Equal(steps, Steps("1+2*3+4"));
    }

    [Fact]
    public void The_worked_reduction_with_parentheses_takes_the_steps_of_the_paper()
    {
        string[] steps =
        [
            "2*_2 (_inf (_inf 1_inf +_1 2_inf )_0 *_2 2_inf )_0 +_1 1_inf",
            "2*_2 (_inf (_inf 1+_1 2_inf )_0 *_2 2_inf )_0 +_1 1_inf",
            "2*_2 (_inf (_inf 1+_1 2)_0 *_2 2_inf )_0 +_1 1_inf",
            "2*_2 (_inf (_inf 3)_0 *_2 2_inf )_0 +_1 1_inf",
            "2*_2 (_inf 3_inf *_2 2_inf )_0 +_1 1_inf",
            "2*_2 (_inf 3*_2 2_inf )_0 +_1 1_inf",
            "2*_2 (_inf 3*_2 2)_0 +_1 1_inf",
            "2*_2 (_inf 6)_0 +_1 1_inf",
            "2*_2 6_inf +_1 1_inf",
            "2*_2 6+_1 1_inf",
            "12+_1 1_inf",
            "12+_1 1_0",
            "13_0",
        ];

        Assert.Equal(steps, Steps("2*((1+2)*2)+1"));
    }

    [Fact]
    public void An_ill_written_string_stays_longer_than_one_character_and_ends_at_priority_zero() =>
        Assert.Equal("+_1 *_0", Show(Calculator.Reduce(Pieces("+*"))));

    private static List<string> Steps(string program)
    {
        var steps = new List<string>();
        Calculator.Reduce(Pieces(program), step => steps.Add(Show(step)));
        return steps;
    }

    private static Piece[] Pieces(string program) =>
        [.. program.Select(c => char.IsDigit(c) ? new Piece(c - '0', "") : new Piece(null, $"{c}"))];

    private static string Show(Character<Piece>[] characters) =>
        string.Join(' ', characters.Select(c => $"{c.Value.Number}{c.Value.Sign}_{Priority.Show(c.Priority)}"));

    private sealed record Piece(int? Number, string Sign);
}
