using AmlDl.Core.Ordering;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame;

/// <summary>What a classification or a group matches, for those who reason about rows with one cell a param.</summary>
/// <param name="Class">The classification.</param>
/// <param name="IsAny">Whether one match is enough.</param>
/// <param name="IsScalar">Whether its yield has just one cell on any input.</param>
/// <param name="Matches">Its matches.</param>
internal sealed record RuleDefinition(RuleClass Class, bool IsAny, bool IsScalar, RuleMatch[] Matches)
{
    public static RuleDefinition Of(Classification named, RulePackage package)
    {
        RuleOperand OperandOf(Operand operand) => operand switch
        {
            Classification yield => new(yield.Title) { Class = package.ClassOf(yield) },
            Input { IsCalculated: false } input => new(input.Name) { Param = package.Inputs[input.Index] },
            Constant { Rank: 0 } constant => new(constant.Name) { Number = constant.Number },
            _ => new(operand.Name),
        };
        var matches = named.Matches.Select(match => new RuleMatch(OperandOf(match.On), match.Holds)
        {
            Right = match.Right is null ? null : OperandOf(match.Right),
            Relation = match.Relation,
            Values = match.AnyOf == Domain.Float ? [] : match.AnyOf?.Values,
        });
        return new RuleDefinition(package.ClassOf(named), named.IsAny, named.Rank == 0, [.. matches]);
    }
}

/// <summary>A comparison of two operands, or a test that one is of a type.</summary>
/// <param name="On">The first operand.</param>
/// <param name="Holds">Whether it holds for their numbers.</param>
internal sealed record RuleMatch(RuleOperand On, Func<double, double, bool> Holds)
{
    public RuleOperand? Right { get; init; }

    public Relation Relation { get; init; }

    /// <summary>For a type: the numbers that it treats unlike the rest; null if it wants whole ones.</summary>
    public IReadOnlyList<double>? Values { get; init; }
}

/// <summary>A param, a classification or a number; or none of them, for a calculated value or a list.</summary>
internal sealed record RuleOperand(string Name)
{
    public RuleParam? Param { get; init; }

    public RuleClass? Class { get; init; }

    public double? Number { get; init; }
}
