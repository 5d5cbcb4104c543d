using AmlDl.Learning.Features;

namespace AmlDl.Learning.Cards;

/// <summary>
/// Adds the atom that helps a card most, again and again, and then tries to replace each atom by a better one, since
/// an atom that was best when it came may be half explained by those that followed. Whatever makes an atom longer to
/// read must pay for itself, which also keeps chance out of a card.
/// </summary>
internal sealed class CardGrower(CardRows rows, int mostConditions)
{
    // The candidates of a search whose weights are really fitted.
    private const int Trials = 2;

    private readonly AtomSearch search = new(rows, mostConditions);

    public CardFit Grow(CardFit fit, int size, CancellationToken cancellation)
    {
        // An atom may push out another that then goes against its direction, so the steps are counted.
        for (var step = 0; step < 2 * size && fit.Atoms.Count < size; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var grown = Best(fit, Trial(fit, rows.Classes, []));
            if (grown == fit)
            {
                break;
            }

            fit = grown;
        }

        foreach (var atom in fit.Atoms.ToList().Where(atom => fit.Atoms.Contains(atom)))
        {
            cancellation.ThrowIfCancellationRequested();
            var rest = fit.Without(atom);
            fit = Best(fit, [rest, .. Trial(rest, [atom.Class], atom.Conditions)]);
        }

        return fit;
    }

    private CardFit Best(CardFit present, IEnumerable<CardFit> others)
    {
        var noise = present.Noise;
        double CostOf(CardFit fit) => fit.Atoms.Sum(atom => Wording.CostOf(rows, atom.Conditions));
        return others.Prepend(present).MinBy(fit => (2 * fit.Loss / noise) + CostOf(fit))!;
    }

    /// <summary>The card with each of the most promising atoms, which may be like one that was taken out.</summary>
    private IEnumerable<CardFit> Trial(CardFit fit, int[] classes, CodeTest[] former) => classes
        .SelectMany(classNumber => search.Run(fit, classNumber, former))
        .OrderByDescending(candidate => candidate.Merit)
        .Select(candidate => rows.TermOf(candidate.Class, candidate.Conditions))
        .DistinctBy(term => (term.Class, Wording.Print(term.Mask)))
        .Where(term => !rows.Bases.Concat(fit.Atoms).Any(other => Wording.Repeats(rows, term, other)))
        .Take(Trials)
        .Select(term => fit.With(Wording.Tidy(rows, term)));
}
