using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AmlDl.Core.Bits;

/// <summary>The registers that the closure kernel uses. Every width works on every processor, at some speed.</summary>
internal enum VectorWidth
{
    Portable = 64,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class VectorWidths
{
    /// <summary>The widest registers that this processor accelerates.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static VectorWidth Widest() =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Portable;
}
