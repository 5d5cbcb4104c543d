using AmlDl.Core.Circuits;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Solving;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Duples;

/// <summary>
/// A rule set as duples about one cell, with every input read at the same index. The duples know nothing of how a
/// value is calculated, so what they prove holds whatever it is.
/// </summary>
internal sealed class RuleEncoding
{
    private readonly int[] constantOfClass;
    private readonly int[] constantOfMatch;
    private readonly Presences presences;
    private readonly Lazy<Embedding> withQuestions;

    private RuleEncoding(RuleSet rules, Limits limits, bool isForData, DupleOutlet? outlet = null)
    {
        var root = new Place(rules.Files.Root, 0, 0);
        Rules = rules;
        Circuit = new Circuit(limits, root, outlet);
        presences = new Presences(Circuit, rules.MayOutgrowParams());
        Shape = ShapeOf(rules.ShapedConstants, limits);
        Scales = [.. rules.Inputs.Select(input => ScaleOf(input, isForData)), CellScale(root)];
        constantOfClass = new int[rules.Order.Count];
        constantOfMatch = new int[rules.Matches.Count];
        var matches = new MatchEncoder(this, readsSwitch: isForData);
        foreach (var classification in rules.Order)
        {
            classification.Matches.ForEach(match =>
                constantOfMatch[match.Index] = presences.Guard(match, matches.Encode(match)));
            constantOfClass[classification.Index] = Encode(classification);
        }

        foreach (var scale in Scales)
        {
            scale.Finish(usual: scale.Slot < rules.Inputs.Count ? rules.Inputs[scale.Slot].Default : 0);
        }

        var causes = rules.Terminators.Select(cause => new Part(Literal.Not(this[cause]), cause.Place));
        Valid = Circuit.AddGate("valid", "invalid", isAny: false, [.. causes], root);
        Circuit.Ask([Circuit.True, Valid], root);
        Definitions = Circuit.Build();
        withQuestions = new Lazy<Embedding>(AddQuestions);
    }

    public RuleSet Rules { get; }

    public Circuit Circuit { get; }

    /// <summary>
    /// One for each input, and a last one that says which cell of the shaped constants is asked about.
    /// </summary>
    public IReadOnlyList<Scale> Scales { get; }

    /// <summary>The smallest rectangle that holds every shaped constant.</summary>
    public (int Rows, int Width) Shape { get; }

    /// <summary>The constant that says that no terminating classification holds.</summary>
    public int Valid { get; }

    /// <summary>The positive duples, and the one question whether any input is valid.</summary>
    public Embedding Definitions { get; }

    /// <summary>
    /// <see cref="Definitions"/>, and the questions whether each classification can hold and can fail.
    /// </summary>
    public Embedding WithQuestions => withQuestions.Value;

    /// <summary>The classifications that ought to depend on the input.</summary>
    public IEnumerable<Classification> Questioned => Rules.Classes.Where(named => named.ShouldVary);

    public int this[Classification classification] => constantOfClass[classification.Index];

    public int this[Match match] => constantOfMatch[match.Index];

    /// <summary>
    /// For questions about all input: an enum takes one of its values, and assertions are switched on.
    /// </summary>
    public static RuleEncoding ForQuestions(RuleSet rules, Limits limits, DupleOutlet? outlet = null) =>
        new(rules, limits, isForData: false, outlet);

    /// <summary>For any given input, which may leave an enum unanswered or switch assertions off.</summary>
    public static RuleEncoding ForData(RuleSet rules, Limits limits) => new(rules, limits, isForData: true);

    /// <summary>
    /// What one cell of an input says: for each test of an input that has the cell, it or its complement.
    /// </summary>
    public List<int> Facts(Evaluator result, int row, int column)
    {
        var cell = row < Shape.Rows && column < Shape.Width ? (row * Shape.Width) + column : double.NaN;
        double[] numbers = [.. Rules.Inputs.Select(input => result[input][row, column] ?? double.NaN), cell];
        List<int> facts = [Circuit.True];
        for (var node = 0; node < Circuit.NodeCount; node++)
        {
            if (Circuit[Literal.Of(node, true)] is Test test && !double.IsNaN(numbers[test.Scale.Slot])
                && !(test is Comparison { Other.Slot: var other } && double.IsNaN(numbers[other])))
            {
                facts.Add(Literal.Of(node, test.Holds(numbers)));
            }
            else if (Circuit[Literal.Of(node, true)] is Presence presence)
            {
                facts.Add(Literal.Of(node, result[presence.Of][row, column] is not null));
            }
        }

        return facts;
    }

    private static (int Rows, int Width) ShapeOf(IReadOnlyList<Constant> shaped, Limits limits)
    {
        var rows = shaped.Select(constant => constant.Value.Length).Append(1).Max();
        var width = shaped.Select(constant => constant.Value.Widest).Append(1).Max();
        return (long)rows * width <= limits.MaxConstants
            ? (rows, width)
            : throw LimitException.Passed("constants", limits.MaxConstants, "--max-constants");
    }

    private Scale ScaleOf(Input input, bool admitsDefault)
    {
        var type = admitsDefault ? input.Type.With(input.Default).With(0) : input.Type;
        return new Scale(Circuit, input.Index, input.Name, type, input.Rank, input.Place);
    }

    private Scale CellScale(Place root)
    {
        var cells = Enumerable.Range(0, Shape.Rows * Shape.Width)
            .Select(cell => new Domain.Item(Value.Format(cell), cell));
        return new Scale(Circuit, Rules.Inputs.Count, "cell", new Domain("cell", [.. cells]), rank: 2, root);
    }

    private int Encode(Classification classification)
    {
        var parts = classification.Matches.ConvertAll(match => new Part(this[match], match.Place));
        var presence = presences.Of(classification);
        if (classification.IsAny && presence != Circuit.True
            && classification.Matches.Exists(match => match.Rank < classification.Rank))
        {
            // A scalar match holds in every cell, but adds none to the yield.
            var any = Circuit.AddGate($"{classification.Title}/any", null, isAny: true, parts, classification.Place);
            Part[] both = [new(presence, classification.Place), new(any, classification.Place)];
            return Circuit.AddGate(classification.Title, null, isAny: false, both, classification.Place);
        }

        if (!classification.JoinsCells)
        {
            return Circuit.AddGate(classification.Title, null, classification.IsAny, parts, classification.Place);
        }

        // The body may hold in another cell, so the class brings only the matches that are the same in all of them.
        var body = parts[0].Constant;
        var node = new SomeCell(body, classification.Rank);
        var constant = Circuit.Add(node, classification.Title, null, classification.Place);
        Circuit.Imply(body, constant, classification.Place);
        var matches = classification.Matches[0].Group is { IsAny: false } group ? group.Matches : [];
        foreach (var match in matches.Where(match => match.Rank <= classification.Rank))
        {
            Circuit.Imply(constant, this[match], match.Place);
        }

        return constant;
    }

    private Embedding AddQuestions()
    {
        foreach (var named in Questioned)
        {
            Circuit.Ask([Circuit.True, Valid, this[named]], named.Place);
            Circuit.Ask([Circuit.True, Valid, Literal.Not(this[named])], named.Place);
        }

        return Circuit.Build();
    }
}
