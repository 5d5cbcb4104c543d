using AmlDl.Tml.Storage;

namespace AmlDl.Tml.Evaluation;

/// <summary>
/// Brent's method: keep one earlier database, and replace it whenever the number of steps doubles. However long the
/// run, that takes one copy of the contested relations, and at most three times the steps that close a cycle.
/// </summary>
internal sealed class CycleDetector(Stepper stepper)
{
    private TupleSet[] saved = [];
    private (long, long) savedSummary;
    private long savedStep;

    /// <summary>Whether two runs of one block, at any two steps, have the same database.</summary>
    public static bool Agree(Stepper one, Stepper other) => IsAt(one, other.Summary, other.Contested);

    /// <summary>Call it after every step that changed something. Gives the period, once a cycle is certain.</summary>
    public long? Period()
    {
        if (savedStep > 0 && IsAt(stepper, savedSummary, saved))
        {
            return stepper.Step - savedStep;
        }

        if (stepper.Step >= 2 * savedStep)
        {
            saved = Array.ConvertAll(stepper.Contested, tuples => tuples.Copy());
            savedSummary = stepper.Summary;
            savedStep = stepper.Step;
        }

        return null;
    }

    private static bool IsAt(Stepper stepper, (long, long) summary, TupleSet[] contested) =>
        stepper.Summary == summary && stepper.Contested.Zip(contested).All(pair => pair.First.SetEquals(pair.Second));
}
