using AmlDl.Core.Text;

namespace AmlDl.Learning;

/// <summary>Finds the options that do not go together, or with the target.</summary>
internal static class OptionReview
{
    public const int MostCardAtoms = 200;
    public const int MostCardConditions = 6;

    // The weights of a card are fitted all at once, at a cost that grows with the cube of the classes.
    private const int MostCardClasses = 30;

    /// <exception cref="InputException">There are such options.</exception>
    public static void Require(LearnOptions options, bool isRegression, int classes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Rounds ?? 1, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)(options.Size ?? 0), (uint)MostCardAtoms, nameof(options));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Conditions, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Conditions, MostCardConditions, nameof(options));
        var fault = options switch
        {
            { Size: not null, From: not null } => "--size learns a card afresh, so it cannot go on --from a model",
            { Size: not null, Rounds: not null } => "--size sets how far training goes, so it cannot go with --rounds",
            { Size: not null, Exact: true } => "--exact atoms cannot be held to a --size",
            { Size: not null } when !isRegression && classes > MostCardClasses =>
                $"found {Phrase.Number(classes)} classes, wanted at most {MostCardClasses} for --size",
            { Exact: true } when options.Increasing.Count + options.Decreasing.Count > 0 =>
                "--exact atoms follow the rows wherever they go, so they cannot be --increasing or --decreasing",
            { Exact: true } when isRegression => "--exact is for classes, and the target is a number",
            { Balance: true } when isRegression => "--balance is for classes, and the target is a number",
            { Rules: not null } when isRegression => "--rules exclude classes, and the target is a number",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
