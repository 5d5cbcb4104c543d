using System.Runtime.InteropServices;

namespace AmlDl.Core.Bits;

/// <summary>
/// Zeroed memory aligned to a cache line. The system maps a large allocation page by page as it is touched, so a
/// thread's scratch space costs what the thread reaches and not the size of the embedding.
/// </summary>
internal sealed unsafe class NativeArray<T> : IDisposable
    where T : unmanaged
{
    private const int CacheLine = 64;
    private void* allocation;

    public NativeArray(int length)
    {
        allocation = NativeMemory.AllocZeroed(((nuint)length * (nuint)sizeof(T)) + CacheLine);
        Start = (T*)(((nuint)allocation + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        Length = length;
    }

    public T* Start { get; }

    public int Length { get; private set; }

    public Span<T> Span => new(Start, Length);

    public void Dispose()
    {
        NativeMemory.Free(allocation);
        allocation = null;
        Length = 0;
    }
}
