global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DiracGrid;

/// <summary>Pooled scratch space for <see cref="Lanes"/>, starting on a cache line.</summary>
/// <remarks>
/// Lanes are eight doubles: one register with AVX-512. The runtime splits each operation in two for AVX2 and
/// in four for Arm, so one loop serves them all.
/// </remarks>
internal readonly struct LaneBuffer : IDisposable
{
    /// <summary>How a loop over lanes is compiled.</summary>
    /// <remarks>
    /// Inside a caller, the compiler would use up its budget before it had inlined the split operations.
    /// </remarks>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private const int CacheLineBytes = 64;

    private readonly double[] _array;
    private readonly int _offset;
    private readonly int _length;

    public LaneBuffer(int length)
    {
        _length = length * Lanes.Count;
        _array = ArrayPool<double>.Shared.Rent(_length + Lanes.Count);

        // Should the collector move the array later, that costs speed and nothing else.
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref _array[0]);
        int bytesToNextLine = (int)(-address & (CacheLineBytes - 1));
        _offset = bytesToNextLine / sizeof(double);
    }

    public Span<Lanes> Span => MemoryMarshal.Cast<double, Lanes>(_array.AsSpan(_offset, _length));

    public void Dispose() => ArrayPool<double>.Shared.Return(_array);
}
