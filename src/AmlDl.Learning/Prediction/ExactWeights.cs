using System.Numerics;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Weights whose sums never round. If all are whole multiples of a power of two, and no score can pass 2^23 of those,
/// floats add them exactly. The order then does not matter, a database gets the very same scores, and a proof about
/// the sum of the weights is one about the prediction.
/// </summary>
internal static class ExactWeights
{
    // One bit less than a float has, so that the difference of two scores is exact too.
    private const int Bits = 23;

    /// <summary>
    /// The atoms with such weights. Each moves by less than a four-millionth of the range of a score.
    /// </summary>
    public static WeightedAtom[] Rounded(WeightedAtom[] atoms)
    {
        if (QuantumOf(atoms) is not null)
        {
            return atoms;
        }

        for (var quantum = Math.ScaleB(1, Math.ILogB(Reach(atoms)) + 1 - Bits); ; quantum *= 2)
        {
            var rounded = Array.ConvertAll(
                atoms, atom => atom with { Weight = (float)(Math.Round(atom.Weight / quantum) * quantum) });
            if (QuantumOf(rounded) is not null)
            {
                return Array.FindAll(rounded, atom => atom.Weight != 0);
            }
        }
    }

    /// <summary>
    /// The greatest power of two of which every weight is a multiple; null if a sum may need more bits.
    /// </summary>
    public static double? QuantumOf(WeightedAtom[] atoms, int bits = Bits)
    {
        static double LowestBit(float weight)
        {
            var exponent = Math.ILogB(weight) - Bits;
            return Math.ScaleB(1, exponent + BitOperations.TrailingZeroCount((long)Math.ScaleB(weight, -exponent)));
        }

        var quantum = atoms.Where(atom => atom.Weight != 0).Min(atom => (double?)LowestBit(atom.Weight)) ?? 1;
        return Reach(atoms) <= Math.ScaleB(quantum, bits) ? quantum : null;
    }

    /// <summary>How far from zero a score can get, at any point of its sum.</summary>
    public static double Reach(WeightedAtom[] atoms) => atoms
        .AggregateBy(atom => (atom.Class, atom.Weight < 0), 0.0, (sum, atom) => sum + Math.Abs(atom.Weight))
        .Select(side => side.Value)
        .DefaultIfEmpty()
        .Max();
}
