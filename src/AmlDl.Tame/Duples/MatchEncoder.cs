using AmlDl.Core.Circuits;
using AmlDl.Core.Ordering;
using AmlDl.Core.Solving;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Duples;

/// <summary>
/// Gives each distinct match a constant. Where an operand has few values, such as a yield or a short enum, the match
/// is split into a case for each, which keeps the duples exact.
/// </summary>
internal sealed class MatchEncoder(RuleEncoding encoding, bool readsSwitch)
{
    private static readonly Relation[] Outcomes = [Relation.Less, Relation.Equal, Relation.Greater];

    private readonly Circuit circuit = encoding.Circuit;
    private readonly Dictionary<(Scale, Scale), int[]> comparisons = [];
    private readonly Dictionary<Constant, List<Case>> casesOfConstant = [];
    private readonly Dictionary<string, int> gates = [];

    public int Encode(Match match)
    {
        var at = match.Place;
        var onScale = ScaleOf(match.On);
        if (match.Right is null)
        {
            return onScale?.Within(match.AnyOf!, at) ?? Select(match, Cases(match.On, at), right: 0);
        }

        var rightScale = ScaleOf(match.Right);
        if (rightScale is null or { IsShortEnum: true })
        {
            return Split(match, Cases(match.Right, at), right => onScale?.Compare(match.Relation, right ?? 0, at)
                ?? Select(match, Cases(match.On, at), right ?? 0));
        }

        return onScale is null or { IsShortEnum: true }
            ? Split(match, Cases(match.On, at), on =>
                on is null ? Circuit.False : rightScale.Compare(match.Relation.Mirrored(), on.Value, at))
            : Compare(onScale, match.Relation, rightScale, at);
    }

    private Scale? ScaleOf(Operand operand) =>
        operand is Input input && (readsSwitch || !input.IsSwitch) ? encoding.Scales[input.Index] : null;

    private List<Case> Cases(Operand operand, Place at) => operand switch
    {
        Classification yield => [new(encoding[yield], 1), new(Literal.Not(encoding[yield]), 0)],
        Constant { Rank: 0 } scalar => [new(Circuit.True, scalar.Number)],
        Constant shaped => CasesOfShaped(shaped),
        _ when ScaleOf(operand) is { } scale =>
            [.. scale.Type.Values!.Select(value => new Case(scale.Compare(Relation.Equal, value, at), value))],
        _ => [new(Circuit.True, ((Input)operand).Default)],
    };

    /// <summary>The value of a vector or matrix constant follows from which cell is asked about.</summary>
    private List<Case> CasesOfShaped(Constant shaped)
    {
        if (!casesOfConstant.TryGetValue(shaped, out var cases))
        {
            var (rows, width) = encoding.Shape;
            casesOfConstant[shaped] = cases = [];
            var everyCell = Enumerable.Range(0, rows * width);
            foreach (var alike in everyCell.GroupBy(cell => shaped.Value[cell / width, cell % width]))
            {
                var cells = alike.Select(cell => encoding.Scales[^1].Compare(Relation.Equal, cell, shaped.Place));
                var name = $"{shaped.Name}={(alike.Key is { } number ? Value.Format(number) : "absent")}";
                cases.Add(new Case(Gate(name, isAny: true, cells, shaped.Place), alike.Key));
            }
        }

        return cases;
    }

    /// <summary>The constant that says that the left operand is in one of the cases that satisfy the match.</summary>
    private int Select(Match match, List<Case> cases, double right)
    {
        var chosen = cases.FindAll(one => one.Number is { } number && match.Holds(number, right));
        var name = match.AnyOf is { } type
            ? $"{type.Name}({match.On.Name})"
            : $"{match.On.Name}{match.Relation.Symbol()}{Value.Format(right)}";
        return chosen.Count == cases.Count
            ? Circuit.True
            : Gate(name, isAny: true, chosen.Select(one => one.Constant), match.Place);
    }

    private int Split(Match match, List<Case> cases, Func<double?, int> test)
    {
        var branches = cases.Select(one => Gate(null, isAny: false, [one.Constant, test(one.Number)], match.Place));
        var name = $"{match.On.Name}{match.Relation.Symbol()}{match.Right!.Name}";
        return Gate(name, isAny: true, branches, match.Place);
    }

    /// <summary>A gate, unless one with these parts exists or a single constant says the same.</summary>
    private int Gate(string? name, bool isAny, IEnumerable<int> constants, Place at)
    {
        var identity = isAny ? Circuit.False : Circuit.True;
        var parts = constants.Where(constant => constant != identity).ToList();
        if (parts.Count < 2 || parts.Contains(Literal.Not(identity)))
        {
            return parts.Count == 0 ? identity : parts.Count == 1 ? parts[0] : Literal.Not(identity);
        }

        var key = string.Join(isAny ? '|' : '&', parts);
        if (!gates.TryGetValue(key, out var gate))
        {
            name ??= string.Join('&', parts.Select(circuit.NameOf));
            gates[key] = gate = circuit.AddGate(name, null, isAny, parts.ConvertAll(part => new Part(part, at)), at);
        }

        return gate;
    }

    private int Compare(Scale left, Relation relation, Scale right, Place at)
    {
        if (left == right)
        {
            return relation.HasFlag(Relation.Equal) ? Circuit.True : Circuit.False;
        }

        if (left.Slot > right.Slot)
        {
            return Compare(right, relation.Mirrored(), left, at);
        }

        if (!comparisons.TryGetValue((left, right), out var outcomes))
        {
            string Name(Relation outcome) => $"{left.Name}{outcome.Symbol()}{right.Name}";
            comparisons[(left, right)] = outcomes = Array.ConvertAll(Outcomes, outcome =>
                circuit.Add(new Comparison(left, outcome, right), Name(outcome), Name(outcome.Negated()), at));
            circuit.ExactlyOne(outcomes, at);
        }

        return Array.IndexOf(Outcomes, relation) is >= 0 and var position
            ? outcomes[position]
            : Literal.Not(outcomes[Array.IndexOf(Outcomes, relation.Negated())]);
    }

    /// <summary>A constant that says that an operand has this number; null where its cell is absent.</summary>
    private readonly record struct Case(int Constant, double? Number);
}
