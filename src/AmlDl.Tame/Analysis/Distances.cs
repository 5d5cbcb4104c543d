using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Evaluation;

namespace AmlDl.Tame.Analysis;

/// <summary>
/// How far an evaluated input is from meeting some constants: 0 if it does. A test is as far as its number is from
/// the threshold, a conjunction as its parts together, and a disjunction as its nearest part.
/// </summary>
internal sealed class Distances(RuleEncoding encoding)
{
    private const double Least = 0.1;
    private const double WithoutSlope = 5;

    private readonly double[] ofConstant = new double[2 * encoding.Circuit.NodeCount];
    private readonly double[] numbers = new double[encoding.Scales.Count];

    /// <param name="wanted">The constants.</param>
    /// <param name="nodes">The nodes below them, in rising order, which puts parts before their gates.</param>
    /// <param name="result">The input, evaluated.</param>
    /// <param name="cell">The cell that is asked about, by its position in the shape of the constants.</param>
    public double Of(int[] wanted, int[] nodes, Evaluator result, int cell)
    {
        var (row, column) = Math.DivRem(cell, encoding.Shape.Width);
        foreach (var input in encoding.Rules.Inputs)
        {
            numbers[input.Index] = result[input][row, column] ?? 0;
        }

        numbers[^1] = cell;
        foreach (var node in nodes)
        {
            var constant = Literal.Of(node, true);
            switch (encoding.Circuit[constant])
            {
                case Gate gate:
                    Measure(gate);
                    break;
                case SomeCell some:
                    ofConstant[constant] = ofConstant[some.Body];
                    ofConstant[Literal.Not(constant)] = ofConstant[Literal.Not(some.Body)];
                    break;
                case Presence presence:
                    Set(constant, result[presence.Of][row, column] is not null, WithoutSlope);
                    break;
                case Test test:
                    Set(constant, test.Holds(numbers), Least + Math.Log(1 + GapOf(test)));
                    break;
            }
        }

        return wanted.Sum(constant => ofConstant[constant]);
    }

    private double GapOf(Test test) => test switch
    {
        Threshold threshold when test.Scale.Type.Values is null =>
            Math.Abs(numbers[test.Scale.Slot] - threshold.Number),
        Comparison comparison => Math.Abs(numbers[test.Scale.Slot] - numbers[comparison.Other.Slot]),
        _ => 1,
    };

    private void Set(int constant, bool holds, double distance)
    {
        ofConstant[constant] = holds ? 0 : distance;
        ofConstant[Literal.Not(constant)] = holds ? distance : 0;
    }

    private void Measure(Gate gate)
    {
        var all = 0.0;
        var nearest = double.PositiveInfinity;
        foreach (var part in gate.Parts)
        {
            all += ofConstant[part];
            nearest = Math.Min(nearest, ofConstant[Literal.Not(part)]);
        }

        ofConstant[gate.All] = all;
        ofConstant[Literal.Not(gate.All)] = nearest;
    }
}
