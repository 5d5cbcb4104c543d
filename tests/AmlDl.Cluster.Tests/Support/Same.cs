namespace AmlDl.Cluster.Tests.Support;

/// <summary>Holds a cluster's results against those of the local engine.</summary>
internal static class Same
{
    public static void AsLocalCheck(Embedding embedding, int explain, CheckResult actual) =>
        Assert.Equal(Lines(Engine.Local.Check(embedding, new CheckOptions { Explain = explain })), Lines(actual));

    public static void AsLocalModel(Embedding embedding, ModelOptions options, ModelResult actual)
    {
        var expected = Engine.Local.BuildModel(embedding, options);
        Assert.Equal(Lines(expected.Model), Lines(actual.Model));
        Assert.Equal(
            (expected.Stopped, expected.Rounds, expected.UnsatisfiedCount, expected.DroppedCount),
            (actual.Stopped, actual.Rounds, actual.UnsatisfiedCount, actual.DroppedCount));
    }

    /// <summary>
    /// A job that was stopped has the atoms of its whole rounds, in order, and then some of the next step's.
    /// </summary>
    public static void AsLocalModelSoFar(Embedding embedding, ModelOptions options, ModelResult actual)
    {
        string[] After(int rounds) =>
            Lines(Engine.Local.BuildModel(embedding, options with { Rounds = rounds, Time = null }).Model);
        var (whole, next, atoms) = (After(actual.Rounds), After(actual.Rounds + 8), Lines(actual.Model));
        Assert.Equal(whole, atoms.Take(whole.Length));
        Assert.Empty(atoms.Except(next));
        Assert.True(next.Length > whole.Length, "Rounds add nothing here, so a lost one would go unseen.");
    }

    public static void AsLocalClassifier(Table table, LearnOptions options, LearnResult actual) =>
        Assert.Equal(Engine.Local.Learn(table, options).Classifier.ToBytes(), actual.Classifier.ToBytes());

    private static string[] Lines(CheckResult result) =>

        [
            .. result.Conflicts.Select(
                conflict =>
                    $"{conflict.Duple}: {(conflict.Because is { } steps ? string.Join(' ', steps) : "unproved")}"),
        ];

    private static string[] Lines(Model model) =>
        [.. Enumerable.Range(0, model.AtomCount).Select(atom => string.Join(' ', model.Atom(atom).ToArray()))];
}
