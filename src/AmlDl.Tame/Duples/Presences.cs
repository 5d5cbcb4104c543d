using AmlDl.Core.Circuits;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Duples;

/// <summary>
/// Says whether an operand has the cell that is asked about. Params are taken to, but a generator may be shorter than
/// they are, or empty, and so may a yield that takes its shape from generators alone. In a cell that is not there, a
/// match is false and so is its opposite. Where a generator may be longer than the params, they may lack the cell too.
/// </summary>
internal sealed class Presences(Circuit circuit, bool paramsMayLack)
{
    private readonly Dictionary<Operand, int> constants = [];

    /// <summary>A classification must be asked for after all that it reads.</summary>
    public int Of(Operand operand)
    {
        if (operand is { Rank: 0 } or Constant || (operand is Input { IsCalculated: false } && !paramsMayLack))
        {
            return Circuit.True;
        }

        if (!constants.TryGetValue(operand, out var constant))
        {
            constants[operand] = constant = operand is Classification yield ? OfYield(yield) : Free(operand);
        }

        return constant;
    }

    /// <summary>The constant of a match, from the one that it would have if its cell were sure to be there.</summary>
    public int Guard(Match match, int test)
    {
        // Where a yield lacks the cell its constant is false, which is right for a match that fails on 0.
        var needsOn = match is not { On: Classification, Right: Constant { Rank: 0 } right }
            || match.Holds(0, right.Number);
        int[] parts = [needsOn ? Of(match.On) : Circuit.True, match.Shape == match.On ? Circuit.True : Of(match.Shape)];
        return Array.TrueForAll(parts, part => part == Circuit.True) ? test : circuit.AddGate(
            $"{match.ToString().Replace(" ", "", StringComparison.Ordinal)}@cell",
            null,
            isAny: false,
            [.. parts.Where(part => part != Circuit.True).Append(test).Select(part => new Part(part, match.Place))],
            match.Place);
    }

    private static string NameOf(Operand operand) => $"has-cell({(operand as Classification)?.Title ?? operand.Name})";

    private int Free(Operand operand) => circuit.Add(new Presence(operand), NameOf(operand), null, operand.Place);

    private int OfYield(Classification yield)
    {
        var sources = yield.Matches.Where(match => match.Rank >= yield.Rank).Select(match => Of(match.Shape))
            .Distinct().ToList();
        return sources switch
        {
            _ when sources.Contains(Circuit.True) => Circuit.True,

            // Matrices are padded in ways that one cell does not tell.
            _ when yield.Rank == 2 || yield.JoinsCells => Free(yield),
            [var only] => only,
            _ => circuit.AddGate(
                NameOf(yield), null, isAny: true, sources.ConvertAll(part => new Part(part, yield.Place)), yield.Place),
        };
    }
}
