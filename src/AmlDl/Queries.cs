using AmlDl.Core.Closure;
using AmlDl.Core.Solving;

namespace AmlDl;

/// <summary>Questions to an embedding, by constant name. An unknown name throws <see cref="InputException"/>.</summary>
public static class Queries
{
    /// <summary>Whether every model of the positive duples satisfies <c>left ≤ right</c>.</summary>
    public static bool Entails(this Embedding embedding, IEnumerable<string> left, IEnumerable<string> right) =>
        new SetCloser(embedding).Entails(Term(embedding, left), Term(embedding, right));

    /// <summary>
    /// All constants that the positive duples put below <paramref name="term"/>, in declaration order.
    /// </summary>
    public static IReadOnlyList<string> Closure(this Embedding embedding, IEnumerable<string> term) =>
        Array.ConvertAll(new SetCloser(embedding).Close(Term(embedding, term)), embedding.NameOf);

    /// <summary>
    /// The ways to pick one constant of each pair so that the embedding stays consistent with every
    /// <c>pick ≤ goal</c>. Each lists the pairs' <c>Yes</c> constants that it picks. They are found one by one as the
    /// sequence is read, and the search is complete: an empty sequence means that there is none.
    /// </summary>
    public static IEnumerable<IReadOnlyList<string>> Solutions(
        this Embedding embedding,
        IEnumerable<string> goal,
        IEnumerable<(string Yes, string No)> choices,
        CancellationToken cancellation = default)
    {
        var goalTerm = Term(embedding, goal);
        var pairs = choices.Select(pair => (Yes: embedding.Find(pair.Yes), No: embedding.Find(pair.No)))
            .Distinct()
            .ToList();
        return Search();

        IEnumerable<IReadOnlyList<string>> Search()
        {
            foreach (var picks in new Solver(embedding, goalTerm, pairs, cancellation).Solutions(cancellation))
            {
                yield return [.. pairs.Where((_, i) => picks[i]).Select(pair => embedding.NameOf(pair.Yes))];
            }
        }
    }

    private static int[] Term(Embedding embedding, IEnumerable<string> names) =>
        names.Select(embedding.Find).ToArray() is { Length: > 0 } term
            ? term
            : throw new InputException("found an empty term, wanted at least one constant");
}
