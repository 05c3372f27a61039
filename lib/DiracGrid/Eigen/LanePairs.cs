global using Pair = System.Runtime.Intrinsics.Vector128<double>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>Eight lanes seen as four pairs, for the loops that take one pair at a time.</summary>
/// <remarks>
/// A browser interprets .NET. There an operation on a pair is one instruction, and one on all eight lanes is a dozen
/// calls. So the innermost loops are written a second time, for a pair and with no call in them. They also leave out
/// the pairs that nobody has asked for. Plain x·y + z is used, as MultiplyAddEstimate is a call there too.
/// </remarks>
internal static class LanePairs
{
    public const int Count = 4;

    /// <summary>Whether the loops over pairs are faster here than those over whole lanes.</summary>
    public static readonly bool AreFaster = OperatingSystem.IsBrowser();

    /// <summary>The number of pairs that hold the first so many lanes.</summary>
    public static int Holding(int lanes) => (lanes + 1) / 2;

    /// <summary>Pair p of entry i is at 4i + p.</summary>
    public static Span<Pair> Of(Span<Lanes> lanes) => MemoryMarshal.Cast<Lanes, Pair>(lanes);

    public static ReadOnlySpan<Pair> Of(ReadOnlySpan<Lanes> lanes) => MemoryMarshal.Cast<Lanes, Pair>(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Pair At(ref Lanes lanes, int pair) => ref Unsafe.Add(ref Unsafe.As<Lanes, Pair>(ref lanes), pair);
}
