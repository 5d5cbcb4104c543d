using System.Runtime.Intrinsics;
using AmlDl.Learning.Features;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>
/// Adds the atom that helps a card most, again and again, and then tries to replace each atom by a better one, since
/// an atom that was best when it came may be half explained by those that followed. Atoms are found by a beam search.
/// Whatever makes an atom longer to read must pay for itself, which also keeps chance out of a card.
/// </summary>
internal sealed class CardGrower(CardRows rows, int mostConditions)
{
    private static readonly int Beam = (int)Knob.Of("beam", 3);

    // The candidates of a search whose weights are really fitted.
    private static readonly int Trials = (int)Knob.Of("trials", 2);
    private const int MostNames = 8;

    // In gains of chance.
    private static readonly double ConditionCost = Knob.Of("condcost", 4);
    private static readonly double NameCost = Knob.Of("cardname", 1);
    private const double AtomCost = 0.3;

    private readonly ConditionFinder finder = new(rows.Coded) { MostNames = MostNames, Ridge = CardFit.Ridge };
    private Vector128<float>[] room = [];

    public CardFit Grow(CardFit fit, int size, CancellationToken cancellation)
    {
        // An atom may push out another that then goes against its direction, so the steps are counted.
        for (var step = 0; step < 2 * size && fit.Atoms.Count < size; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var grown = Best(fit, Trial(fit, rows.Classes, []), fit.Noise);
            if (grown == fit)
            {
                break;
            }

            fit = grown;
        }

        for (var pass = 0; pass < Knob.Of("passes", 1); pass++)
        foreach (var atom in fit.Atoms.ToList().Where(atom => fit.Atoms.Contains(atom)))
        {
            cancellation.ThrowIfCancellationRequested();
            var rest = fit.Without(atom);
            fit = Best(fit, [rest, .. Trial(rest, [atom.Class], atom.Conditions)], fit.Noise);
        }

        return fit;
    }

    private CardFit Best(CardFit present, IEnumerable<CardFit> others, double noise) => others.Prepend(present)
        .MinBy(fit => (2 * fit.Loss / noise) + fit.Atoms.Sum(atom => AtomCost + CostOf(atom.Conditions)))!;

    private double CostOf(CodeTest[] conditions) =>
        (ConditionCost * (conditions.Length - 1)) + (NameCost * conditions.Sum(test => Wording.ExtraNames(rows.Coded, test)));

    /// <summary>The card with each of the most promising atoms, which may be like one that has been taken out.</summary>
    private IEnumerable<CardFit> Trial(CardFit fit, int[] classes, CodeTest[] former) => classes
        .SelectMany(classNumber => Search(fit, classNumber, former))
        .OrderByDescending(candidate => candidate.Merit)
        .Select(candidate => rows.TermOf(candidate.Class, candidate.Conditions))
        .DistinctBy(term => (term.Class, Wording.Print(term.Mask)))
        .Where(term => !rows.Bases.Concat(fit.Atoms).Any(other => Wording.Repeats(rows, term, other)))
        .Take(Trials)
        .Select(term => fit.With(Wording.Tidy(rows, term)));

    private List<Candidate> Search(CardFit fit, int classNumber, CodeTest[] former)
    {
        var scanned = fit.Scan(classNumber, room);
        room = scanned.Values;
        var noise = fit.Noise;
        finder.NameCost = (float)(NameCost * noise);
        var candidates = new List<Candidate>();
        var found = new List<FoundCondition>();
        List<CodeTest[]> beam = [[]];
        for (var length = 0; length < mostConditions; length++)
        {
            // The former atom gets a further condition, and another in the place of each of its own.
            IEnumerable<CodeTest[]> seeds = length == 0 ? []
                : length == former.Length ? [former]
                : length == former.Length - 1 ? former.Select(left => Array.FindAll(former, test => test != left))
                : [];
            var first = candidates.Count;
            foreach (var start in beam.Concat(seeds).DistinctBy(Wording.Print))
            {
                var places = rows.Places.ToArray();
                var count = places.Length;
                foreach (var test in start)
                {
                    count = HistogramKernel.Keep(places.AsSpan(0, count), rows.Places, rows.Coded[test.Coding], test);
                }

                int[] codings = [.. Enumerable.Range(0, rows.Coded.CodingCount)
                    .Where(coding => !rows.Coded.IsCategory(coding) || Array.TrueForAll(start, test => test.Coding != coding))];
                found.Clear();
                finder.Find(scanned, places.AsSpan(0, count), codings, rows.Coded.SignOf(start) ?? 0, found);
                var cost = start is [] ? 0 : noise * (CostOf(start) + ConditionCost);
                candidates.AddRange(found.Select(last => new Candidate(classNumber, [.. start, last.Test], last.Merit - cost)));
            }

            beam = [.. candidates.Skip(first).OrderByDescending(candidate => candidate.Merit)
                .Select(candidate => candidate.Conditions)
                .DistinctBy(Wording.Print)
                .Take(length == 0 ? (int)Knob.Of("beam1", 4) : Beam)];
        }

        return candidates;
    }

    private sealed record Candidate(int Class, CodeTest[] Conditions, double Merit);
}
