using System.Numerics;

namespace AmlDl.Language.Values;

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

/// <summary>Python's arithmetic. An integer past 64 bits throws <see cref="OverflowException"/>.</summary>
internal static class Arithmetic
{
    public static object OfIntegers(Operator operation, long a, long b) => operation switch
    {
        Operator.Add => Value.Of(checked(a + b)),
        Operator.Subtract => Value.Of(checked(a - b)),
        Operator.Multiply => Value.Of(checked(a * b)),
        Operator.Divide or Operator.FloorDivide or Operator.Modulo when b == 0 => throw DivisionByZero(),
        Operator.Divide => Divide(a, b),
        Operator.FloorDivide => Value.Of((a / b) - (a % b != 0 && (a ^ b) < 0 ? 1 : 0)),
        Operator.Modulo => Value.Of(Modulo(a, b)),
        Operator.Power => b < 0 ? Power((double)a, b) : Value.Of(Power(a, b)),
        Operator.And => Value.Of(a & b),
        Operator.Or => Value.Of(a | b),
        Operator.Xor => Value.Of(a ^ b),
        _ when b < 0 => throw new InputException("found a negative shift, wanted zero or more"),
        Operator.ShiftLeft => Value.Of(checked((long)((Int128)a << (int)Math.Min(b, 64)))),
        _ => Value.Of(a >> (int)Math.Min(b, 63)),
    };

    /// <summary>The result, or null for an operator that floats do not have.</summary>
    public static object? OfFloats(Operator operation, double a, double b) => operation switch
    {
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Multiply => a * b,
        Operator.Divide or Operator.FloorDivide or Operator.Modulo when b == 0 => throw DivisionByZero(),
        Operator.Divide => a / b,
        Operator.FloorDivide => FloorDivide(a, b),
        Operator.Modulo => Modulo(a, b),
        Operator.Power => Power(a, b),
        _ => null,
    };

    public static long Truncate(double number) =>
        double.IsFinite(number) ? checked((long)number) : throw Value.Mismatch(number, "a finite number");

    private static long Modulo(long a, long b)
    {
        var remainder = b == -1 ? 0 : a % b;
        return remainder != 0 && (remainder ^ b) < 0 ? remainder + b : remainder;
    }

    private static double Modulo(double a, double b)
    {
        var remainder = a % b;
        return remainder == 0 ? Math.CopySign(0, b) : remainder < 0 != b < 0 ? remainder + b : remainder;
    }

    private static double FloorDivide(double a, double b)
    {
        var remainder = a % b;
        var quotient = ((a - remainder) / b) - (remainder != 0 && remainder < 0 != b < 0 ? 1 : 0);
        var floor = Math.Floor(quotient);
        return quotient == 0 ? Math.CopySign(0, a / b) : quotient - floor > 0.5 ? floor + 1 : floor;
    }

    private static double Divide(long a, long b)
    {
        const long Exact = 1L << 53;
        if (a == 0 || (a is > -Exact and < Exact && b is > -Exact and < Exact))
        {
            return (double)a / b;
        }

        // Round once only: take more bits than a float holds, and let the lowest tell of any remainder.
        var dividend = Int128.Abs(a);
        var shift = 63 + BitOperations.LeadingZeroCount((ulong)dividend);
        var (quotient, remainder) = Int128.DivRem(dividend << shift, Int128.Abs(b));
        var size = Math.ScaleB((double)(quotient | (remainder == 0 ? 0 : 1)), -shift);
        return (a ^ b) < 0 ? -size : size;
    }

    private static long Power(long a, long exponent)
    {
        long result = 1;
        for (; exponent > 0; exponent >>= 1)
        {
            result = (exponent & 1) == 1 ? checked(result * a) : result;
            a = exponent > 1 ? checked(a * a) : a;
        }

        return result;
    }

    private static double Power(double a, double b)
    {
        var result = Math.Pow(a, b);
        if (double.IsFinite(result) || !double.IsFinite(a) || !double.IsFinite(b))
        {
            return result;
        }

        throw a == 0 ? DivisionByZero() : new InputException(
            double.IsNaN(result) ? "a negative number has no real root" : "the power is too large for a float");
    }

    private static InputException DivisionByZero() => new("division by zero");
}
