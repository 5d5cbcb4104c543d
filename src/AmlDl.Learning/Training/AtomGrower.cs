using AmlDl.Core;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// Grows atoms against a sample of hard rows. A conjunction starts empty, and takes the best of some random conditions
/// for as long as that makes the errors of the rows that meet it more one-sided. Those rows are then mostly of other
/// classes, and the atom holds the class; or mostly of the class, and the atom holds all the others.
/// </summary>
internal sealed class AtomGrower
{
    private readonly CodedRows rows;
    private readonly TrainingSettings settings;
    private readonly ClassFit fit;
    private readonly SeededRandom random;
    private readonly RowSample sample;
    private readonly List<int> favourites;
    private readonly int[] codings;
    private readonly byte[] weights;
    private readonly int[] weighted;
    private readonly int refinements = Knobs.Int("refine", 0);
    private readonly double pairs = Knobs.Get("pairgain", 0.9);
    private readonly double lambda = Knobs.Get("glambda", 1);

    public AtomGrower(CodedRows rows, TrainingSettings settings, ClassFit fit, int[] favourites, SeededRandom random)
    {
        this.rows = rows;
        this.settings = settings;
        this.fit = fit;
        this.random = random;
        this.favourites = [.. favourites];
        var sampleRows = Math.Min(Knobs.Int("sample", 4096), fit.Errors.Length);
        codings = new int[Math.Min(Knobs.Int("pool", 192), 2 * rows.CodingCount)];
        sample = new RowSample(rows, sampleRows, codings.Length);
        weights = new byte[RowSample.Capacity(sampleRows)];
        weighted = new int[weights.Length];
    }

    public void Grow(int atomCount, CancellationToken cancellation)
    {
        var batch = Knobs.Int("batch", 8);
        for (var atom = 0; atom < atomCount; atom++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (atom % batch == 0 && !Resample())
            {
                return;
            }

            if (!TryAdd(GrowOne(blindStart: random.NextDouble() < Knobs.Get("blind", 0))))
            {
                // No single condition says anything about an exclusive or, but a second one does.
                TryAdd(GrowOne(blindStart: true));
            }
        }
    }

    private bool TryAdd(CodeRange[] conditions)
    {
        var added = conditions.Length > 0 && fit.TryAdd(conditions);
        if (added)
        {
            favourites.AddRange(conditions.Select(range => range.Coding));
        }

        return added;
    }

    // Features that have served get more chances, which finds the few that matter in a wide table.
    private bool Resample()
    {
        var favoured = favourites.Count == 0 ? 0 : (int)(codings.Length * Knobs.Get("fav", 0.3));
        for (var slot = 0; slot < codings.Length; slot++)
        {
            codings[slot] = slot < favoured ? favourites[random.Next(favourites.Count)] : rows.RandomCoding(random);
        }

        return sample.Draw(fit.Errors, codings, random);
    }

    private CodeRange[] GrowOne(bool blindStart)
    {
        sample.Weigh(fit.Errors, settings.RowShare, random, weights);
        var conditions = new List<CodeRange>();
        var gain = 0.0;
        var depth = Knobs.Int("depth", (int)Math.Clamp(Math.Log2(fit.Errors.Length) / 2, 4, 8));
        var rise = Knobs.Get("rise", 1.05);
        while (conditions.Count < depth)
        {
            var isBlind = blindStart && conditions.Count == 0;
            var step = BestStep(isBlind ? 1 : settings.Candidates);
            if (step.Gain <= gain * rise)
            {
                break;
            }

            gain = isBlind ? 0 : step.Gain;
            conditions.Add(step.Range);
            CodeKernel.Restrict(weights.AsSpan(0, sample.Length), sample.Codes(step.Slot), step.Range);
        }

        return [.. conditions];
    }

    private Step BestStep(int candidates)
    {
        var live = 0;
        for (var i = 0; i < sample.Length; i++)
        {
            weighted[live] = i;
            live += weights[i] != 0 ? 1 : 0;
        }

        var all = Balance(0, CodeRange.Between(0, 0, 255));
        var best = default(Step);
        for (var attempt = 0; attempt < candidates && live > 1; attempt++)
        {
            // The last attempts move the best threshold a little, which finds a sharp boundary exactly.
            var refines = attempt >= candidates - refinements && best.Gain > 0;
            var slot = refines ? best.Slot : random.Next(codings.Length);
            var cut = refines
                ? rows.Nudge(best.Cut, random)
                : rows.CutAt(codings[slot], sample.Codes(slot)[weighted[random.Next(live)]], random);
            var inside = Balance(slot, cut);
            var outside = (Own: all.Own - inside.Own, Others: all.Others - inside.Others);
            if (inside == all || outside == all)
            {
                continue;
            }

            var insideGain = Gain(inside);
            var outsideGain = Gain(outside);
            var gain = Math.Max(insideGain, outsideGain);
            var merit = cut.Coding < rows.SingleCount ? gain : gain * pairs;
            if (merit > best.Merit)
            {
                best = new Step(slot, cut, insideGain >= outsideGain ? cut : rows.OtherSide(cut), gain, merit);
            }
        }

        return best;
    }

    private (int Own, int Others) Balance(int slot, CodeRange range)
    {
        var codes = sample.Codes(slot);
        var split = sample.OthersStart;
        return (
            CodeKernel.Sum(weights.AsSpan(0, split), codes, range),
            CodeKernel.Sum(weights.AsSpan(split..sample.Length), codes[split..], range));
    }

    // The fall in loss from a Newton step, with the size of each error standing in for its curvature.
    private double Gain((int Own, int Others) side)
    {
        double slope = side.Own - side.Others;
        return slope * slope / (side.Own + side.Others + (lambda * sample.UnitWeight));
    }

    private readonly record struct Step(int Slot, CodeRange Cut, CodeRange Range, double Gain, double Merit);
}
