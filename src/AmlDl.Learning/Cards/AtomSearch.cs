using AmlDl.Learning.Features;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>An atom that a card could take, with its gain less what it costs to read.</summary>
internal sealed record Candidate(int Class, CodeTest[] Conditions, double Merit);

/// <summary>
/// Looks for a card's next atom. A beam adds a condition at a time to the best few conjunctions. The best of all is
/// then varied, by choosing each of its conditions again in the light of the others.
/// </summary>
internal sealed class AtomSearch(CardRows rows, int mostConditions)
{
    private const int Beam = 4;
    private const int Variations = 2;
    private const int MostNames = 8;

    private readonly ConditionFinder finder =
        new(rows.Coded) { MostNames = MostNames, Ridge = CardFit.Ridge, ThresholdCosts = rows.ThresholdCosts };

    private readonly int[] places = new int[rows.Rows.Length];
    private readonly List<FoundCondition> found = [];
    private readonly HashSet<ulong> extended = [];
    private ScannedRows scanned = new([], [], 0);

    /// <param name="fit">The card.</param>
    /// <param name="classNumber">The class that the atom gives points to.</param>
    /// <param name="former">The conditions of an atom that was taken out, which is varied too; or none.</param>
    public List<Candidate> Run(CardFit fit, int classNumber, CodeTest[] former)
    {
        scanned = fit.Scan(classNumber, scanned.Values);
        extended.Clear();
        var noise = fit.Noise;
        finder.NameCost = (float)(Wording.NameCost * noise);
        var candidates = new List<Candidate>();
        Extend([]);
        for (var length = 1; length < mostConditions; length++)
        {
            var best = candidates.Where(candidate => candidate.Conditions.Length == length)
                .OrderByDescending(candidate => candidate.Merit)
                .Select(candidate => candidate.Conditions);
            best.DistinctBy(Wording.Print).Take(Beam).ToList().ForEach(Extend);
        }

        Vary(former);
        for (var step = 0; step < Variations && candidates.Count > 0; step++)
        {
            Vary(candidates.MaxBy(candidate => candidate.Merit)!.Conditions);
        }

        return candidates;

        void Vary(CodeTest[] atom)
        {
            Extend(atom);
            Array.ForEach(atom, left => Extend(Array.FindAll(atom, test => test != left)));
        }

        void Extend(CodeTest[] start)
        {
            if (start.Length < mostConditions && extended.Add(Wording.Print(start)))
            {
                var cost = noise * (Wording.CostOf(rows, start) + Wording.ConditionCost(rows));
                candidates.AddRange(
                    Next(start).Select(last => new Candidate(classNumber, [.. start, last.Test], last.Merit - cost)));
            }
        }
    }

    /// <summary>The best conditions to add. A column of categories has one condition at most.</summary>
    private List<FoundCondition> Next(CodeTest[] start)
    {
        rows.Places.CopyTo(places, 0);
        var count = places.Length;
        foreach (var test in start)
        {
            count = HistogramKernel.Keep(places.AsSpan(0, count), rows.Places, rows.Coded[test.Coding], test);
        }

        bool IsOpen(int coding) => !rows.Coded.IsCategory(coding)
            || Array.TrueForAll(start, test => rows.Coded.ColumnOf(test.Coding) != rows.Coded.ColumnOf(coding));
        int[] codings = [.. Enumerable.Range(0, rows.Coded.CodingCount).Where(IsOpen)];
        found.Clear();
        finder.Find(scanned, places.AsSpan(0, count), codings, rows.Coded.SignOf(start) ?? 0, found);
        return found;
    }
}
