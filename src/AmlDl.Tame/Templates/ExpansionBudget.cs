using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Templates;

/// <summary>
/// Bounds what templates may generate, since a few lines can double their output at every level. Steps are weighted by
/// the memory that they take, so that the default limit is met within seconds.
/// </summary>
internal sealed class ExpansionBudget(Limits limits, CancellationToken cancellation)
{
    private const int StepsPerElement = 1000;
    private const int StepsPerCharacter = 10;

    private long steps;
    private int uniqueNames;

    public Limits Limits => limits;

    public int NextUnique() => ++uniqueNames;

    public void SpendElement(Place place) => Spend(StepsPerElement, place);

    public void SpendText(int characters, Place place) => Spend((long)StepsPerCharacter * characters, place);

    /// <summary>Counts a second look at something whose expansion had to wait.</summary>
    public void SpendRetry(Place place) => Spend(StepsPerElement / 10, place);

    private void Spend(long more, Place place)
    {
        cancellation.ThrowIfCancellationRequested();
        steps += more;
        if (steps > limits.MaxSteps)
        {
            throw LimitException.Passed("steps of template expansion", limits.MaxSteps, "--max-steps", place.Location);
        }
    }
}
