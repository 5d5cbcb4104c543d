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
    // A sample of so many rows and codings fits the second-level cache, and serves several atoms.
    private const int SampleRows = 4096;
    private const int SampleCodings = 192;
    private const int AtomsPerSample = 16;
    private const int FavouredOneIn = 6;

    // The share of the sample that one atom sees, so that atoms differ even on a small table.
    private const double RowShare = 0.8;

    private const int Candidates = 84;
    private const int Refinements = 12;

    // A further condition must raise the gain by this factor, and a pair of columns must beat a single one.
    private const double LeastRise = 1.05;
    private const double PairDiscount = 0.88;
    private const double Ridge = 0.4;

    private readonly CodedRows rows;
    private readonly int mostConditions;
    private readonly ClassFit fit;
    private readonly SeededRandom random;
    private readonly RowSample sample;
    private readonly List<int> favourites;
    private readonly int[] codings;

    /// <summary>The weight of each row of the sample; 0 once it fails a condition of the growing atom.</summary>
    private readonly byte[] weights;

    /// <summary>The places of the weights that are not 0, in its first <see cref="liveCount"/> entries.</summary>
    private readonly int[] live;
    private int liveCount;

    public AtomGrower(CodedRows rows, int mostConditions, ClassFit fit, int[] favourites, SeededRandom random)
    {
        this.rows = rows;
        this.mostConditions = mostConditions;
        this.fit = fit;
        this.random = random;
        this.favourites = [.. favourites];
        var sampleRows = Math.Min(SampleRows, fit.RowCount);
        codings = new int[Math.Min(SampleCodings, 4 * rows.CodingCount)];
        sample = new RowSample(rows, fit, sampleRows, codings.Length);
        weights = new byte[RowSample.Capacity(sampleRows)];
        live = new int[weights.Length];
    }

    public void Grow(int atomCount, CancellationToken cancellation)
    {
        for (var atom = 0; atom < atomCount; atom++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (atom % AtomsPerSample == 0 && !Resample())
            {
                return;
            }

            if (!TryAdd(GrowOne(blindStart: false)))
            {
                // No first condition says anything about an exclusive or, but a second one does.
                TryAdd(GrowOne(blindStart: true));
            }
        }
    }

    private bool TryAdd(CodeTest[] conditions)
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
        var favoured = favourites.Count == 0 ? 0 : codings.Length / FavouredOneIn;
        for (var slot = 0; slot < codings.Length; slot++)
        {
            codings[slot] = slot < favoured ? favourites[random.Next(favourites.Count)] : rows.RandomCoding(random);
        }

        return sample.Draw(codings, random);
    }

    private CodeTest[] GrowOne(bool blindStart)
    {
        sample.Weigh(RowShare, random, weights);
        liveCount = sample.Length;
        for (var place = 0; place < liveCount; place++)
        {
            live[place] = place;
        }

        var conditions = new List<CodeTest>();
        var gain = 0.0;
        while (conditions.Count < mostConditions && KeepLiveRows() > 1)
        {
            var isBlind = blindStart && conditions.Count == 0;
            var step = isBlind ? BestStep(1, 0) : BestStep(Candidates, Refinements);
            if (step.Gain <= gain * LeastRise)
            {
                break;
            }

            gain = isBlind ? 0 : step.Gain;
            conditions.Add(step.TakesCut ? step.Cut : rows.OtherSide(step.Cut));
            CodeKernel.Restrict(weights.AsSpan(0, sample.Length), sample.Codes(step.Slot), conditions[^1]);
        }

        return [.. conditions];
    }

    private int KeepLiveRows()
    {
        var kept = 0;
        foreach (var place in live.AsSpan(0, liveCount))
        {
            live[kept] = place;
            kept += weights[place] != 0 ? 1 : 0;
        }

        return liveCount = kept;
    }

    private Step BestStep(int candidates, int refinements)
    {
        var all = Balance(0, CodeTest.Between(0, 0, byte.MaxValue));
        var best = default(Step);
        for (var attempt = 0; attempt < candidates; attempt++)
        {
            var slot = random.Next(codings.Length);
            var code = sample.Codes(slot)[live[random.Next(liveCount)]];
            Consider(slot, rows.CutAt(codings[slot], code, random), all, ref best);
        }

        // Moving the best threshold a little finds a sharp boundary exactly.
        for (var attempt = 0; attempt < refinements && best.Gain > 0; attempt++)
        {
            Consider(best.Slot, rows.Nudge(best.Cut, random), all, ref best);
        }

        return best;
    }

    private void Consider(int slot, CodeTest cut, (int Own, int Others) all, ref Step best)
    {
        var inside = Balance(slot, cut);
        var outside = (all.Own - inside.Own, all.Others - inside.Others);
        if (inside == all || outside == all)
        {
            return;
        }

        var insideGain = Gain(inside);
        var gain = double.MaxNative(insideGain, Gain(outside));
        var merit = cut.Coding < rows.SingleCount ? gain : gain * PairDiscount;
        if (merit > best.Merit)
        {
            best = new Step(slot, cut, TakesCut: gain == insideGain, gain, merit);
        }
    }

    private (int Own, int Others) Balance(int slot, CodeTest range)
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
        return slope * slope / (side.Own + side.Others + (Ridge * sample.UnitWeight));
    }

    private readonly record struct Step(int Slot, CodeTest Cut, bool TakesCut, double Gain, double Merit);
}
