using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;

namespace AmlDl.Tame.Analysis;

/// <summary>A number for each input, changed as little as needed to keep meeting the tests required so far.</summary>
internal sealed class RowDraft(RuleEncoding encoding, Random random)
{
    private const int TriesOfAPair = 16;

    private readonly List<int>[] required = [.. encoding.Scales.Select(_ => new List<int>())];

    public double[] Row { get; } = new double[encoding.Scales.Count];

    /// <summary>The inputs whose numbers were changed, in order and with repeats.</summary>
    public List<Scale> Changed { get; } = [];

    /// <summary>Whether a new number is the nearest that will do, which reads better, or one at random.</summary>
    public bool PrefersNear { get; set; }

    /// <summary>Adds a requirement, and says whether the row could be made to meet it. Either way it stays.</summary>
    public bool Require(int constant, Test test)
    {
        var other = (test as Comparison)?.Other;
        required[test.Scale.Slot].Add(constant);
        if (other is not null)
        {
            required[other.Slot].Add(constant);
        }

        return Holds(constant) || TryChange(test.Scale) || (other is not null && TryChangeBoth(test.Scale, other));
    }

    /// <summary>Takes back the latest requirement. The row meets the others as it is.</summary>
    public void Release(Test test)
    {
        required[test.Scale.Slot].RemoveAt(required[test.Scale.Slot].Count - 1);
        if (test is Comparison { Other.Slot: var other })
        {
            required[other].RemoveAt(required[other].Count - 1);
        }
    }

    private bool Holds(int constant) => ((Test)encoding.Circuit[constant]).Holds(Row) == Literal.Value(constant);

    private bool MeetsAll(Scale scale)
    {
        var constants = required[scale.Slot];
        for (var i = constants.Count - 1; i >= 0; i--)
        {
            if (!Holds(constants[i]))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryChange(Scale scale)
    {
        var before = Row[scale.Slot];
        var numbers = Candidates(scale);
        numbers = PrefersNear ? [.. numbers.OrderBy(number => Math.Abs(number - before))] : numbers;
        var start = PrefersNear ? 0 : random.Next(numbers.Length);
        for (var i = 0; i < numbers.Length; i++)
        {
            Row[scale.Slot] = numbers[(start + i) % numbers.Length];
            if (MeetsAll(scale))
            {
                Changed.Add(scale);
                return true;
            }
        }

        Row[scale.Slot] = before;
        return false;
    }

    private bool TryChangeBoth(Scale first, Scale second)
    {
        var before = Row[first.Slot];
        var numbers = Candidates(first);
        for (var attempt = 0; attempt < TriesOfAPair; attempt++)
        {
            var partner = Row[second.Slot];
            if (TryChange(second) && MeetsAll(first))
            {
                Changed.Add(first);
                return true;
            }

            Row[second.Slot] = partner;
            Row[first.Slot] = numbers[random.Next(numbers.Length)];
        }

        Row[first.Slot] = before;
        return false;
    }

    /// <summary>An input that is compared with another may also need numbers around that one's.</summary>
    private double[] Candidates(Scale scale)
    {
        var numbers = scale.Representatives;
        foreach (var constant in required[scale.Slot])
        {
            if (encoding.Circuit[constant] is Comparison comparison)
            {
                var other = comparison.Scale == scale ? comparison.Other : comparison.Scale;
                var near = Row[other.Slot];
                var halfway = scale.Representatives.Select(number => (number / 2) + (near / 2));
                double[] around = [near, Math.Floor(near) + 1, Math.Ceiling(near) - 1, .. halfway];
                numbers = [.. numbers, .. around.Concat(other.Representatives).Where(scale.Type.Contains)];
            }
        }

        return numbers;
    }
}
