using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace AmlDl.Core.Bits;

/// <summary>
/// The operations that the closure kernel needs on a run of bits. The kernel is generic over these structs, so the
/// compiler makes a copy of its one loop for each width, with every operation inlined.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract T And(T a, T b);

    static abstract T Or(T a, T b);

    /// <summary>The bits of <paramref name="a"/> that <paramref name="b"/> lacks.</summary>
    static abstract T Except(T a, T b);

    static abstract bool IsEmpty(T a);
}

/// <summary>Twice the bits of <typeparamref name="T"/>. Narrow registers reach a whole row by doubling.</summary>
internal readonly struct Twice<T>(T low, T high) : ILanes<Twice<T>>
    where T : unmanaged, ILanes<T>
{
    private readonly T low = low;
    private readonly T high = high;

    [MethodImpl(AggressiveInlining)]
    public static Twice<T> And(Twice<T> a, Twice<T> b) => new(T.And(a.low, b.low), T.And(a.high, b.high));

    [MethodImpl(AggressiveInlining)]
    public static Twice<T> Or(Twice<T> a, Twice<T> b) => new(T.Or(a.low, b.low), T.Or(a.high, b.high));

    [MethodImpl(AggressiveInlining)]
    public static Twice<T> Except(Twice<T> a, Twice<T> b) => new(T.Except(a.low, b.low), T.Except(a.high, b.high));

    [MethodImpl(AggressiveInlining)]
    public static bool IsEmpty(Twice<T> a) => T.IsEmpty(T.Or(a.low, a.high));
}

internal readonly struct Lanes64(ulong bits) : ILanes<Lanes64>
{
    private readonly ulong bits = bits;

    public static Lanes64 And(Lanes64 a, Lanes64 b) => new(a.bits & b.bits);

    public static Lanes64 Or(Lanes64 a, Lanes64 b) => new(a.bits | b.bits);

    public static Lanes64 Except(Lanes64 a, Lanes64 b) => new(a.bits & ~b.bits);

    public static bool IsEmpty(Lanes64 a) => a.bits == 0;
}

internal readonly struct Lanes128(Vector128<ulong> bits) : ILanes<Lanes128>
{
    private readonly Vector128<ulong> bits = bits;

    public static Lanes128 And(Lanes128 a, Lanes128 b) => new(a.bits & b.bits);

    public static Lanes128 Or(Lanes128 a, Lanes128 b) => new(a.bits | b.bits);

    public static Lanes128 Except(Lanes128 a, Lanes128 b) => new(Vector128.AndNot(a.bits, b.bits));

    public static bool IsEmpty(Lanes128 a) => a.bits == Vector128<ulong>.Zero;
}

internal readonly struct Lanes256(Vector256<ulong> bits) : ILanes<Lanes256>
{
    private readonly Vector256<ulong> bits = bits;

    public static Lanes256 And(Lanes256 a, Lanes256 b) => new(a.bits & b.bits);

    public static Lanes256 Or(Lanes256 a, Lanes256 b) => new(a.bits | b.bits);

    public static Lanes256 Except(Lanes256 a, Lanes256 b) => new(Vector256.AndNot(a.bits, b.bits));

    public static bool IsEmpty(Lanes256 a) => a.bits == Vector256<ulong>.Zero;
}

internal readonly struct Lanes512(Vector512<ulong> bits) : ILanes<Lanes512>
{
    private readonly Vector512<ulong> bits = bits;

    public static Lanes512 And(Lanes512 a, Lanes512 b) => new(a.bits & b.bits);

    public static Lanes512 Or(Lanes512 a, Lanes512 b) => new(a.bits | b.bits);

    public static Lanes512 Except(Lanes512 a, Lanes512 b) => new(Vector512.AndNot(a.bits, b.bits));

    public static bool IsEmpty(Lanes512 a) => a.bits == Vector512<ulong>.Zero;
}
