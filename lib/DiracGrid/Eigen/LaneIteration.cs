using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>Inverse iteration, x ← (A − σI)⁻¹x, for eight vectors at once, each with the shift of its lane.</summary>
/// <remarks>
/// For a unit vector x and y = (A − σI)⁻¹x, the Rayleigh quotient of y is σ + x·y/y·y, and the angle between x and y
/// has cos² = (x·y)²/y·y. So the two products that <see cref="Step"/> returns tell all that a caller needs.
/// </remarks>
internal ref struct LaneIteration
{
    private readonly LaneFactors _factors;
    private readonly LaneBuffer _buffer;

    /// <summary>The number of zeros that the factors expect in front of each vector.</summary>
    private readonly int _padding;

    private Span<Lanes> _current;
    private Span<Lanes> _spare;

    /// <summary>
    /// 1/|x|. The vectors are not normalised in place: the next solve multiplies by this as it reads them.
    /// </summary>
    private Lanes _scale;

    /// <summary>Makes space for the vectors. One of the two <c>StartFrom</c> methods must fill it.</summary>
    public LaneIteration(BandMatrix matrix, LaneFactors factors)
    {
        _factors = factors;
        _padding = matrix.HalfBandwidth;
        int length = matrix.Size + _padding;
        _buffer = new LaneBuffer(2 * length);
        _current = _buffer.Span[..length];
        _spare = _buffer.Span[length..];
        _current[.._padding].Clear();
        _spare[.._padding].Clear();
        _scale = Lanes.One;
    }

    /// <summary>Starts every lane from the same irregular vector.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    public readonly void StartFromScratch()
    {
        Span<Lanes> x = _current[_padding..];
        for (int i = 0; i < x.Length; i++)
            x[i] = Vector512.Create(InverseIteration.Start(i));
    }

    /// <summary>Starts one lane from each guess. Spare lanes hold zeros.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    public readonly void StartFrom(ReadOnlySpan<Eigenpair> guesses)
    {
        _current.Clear();
        int n = _current.Length - _padding;
        for (int lane = 0; lane < guesses.Length; lane++)
        {
            // A guess with no vector gets a short one, which the first step cannot mistake for converged.
            Span<double> entries = Entries(lane);
            double[] start = guesses[lane].Components;
            for (int i = 0; i < n; i++)
                entries[i * Lanes.Count] = start.Length == n ? start[i] : InverseIteration.Start(i) / n;
        }
    }

    /// <summary>Replaces x by y = (A − σI)⁻¹x, for the shifts last factored, and returns x·y and y·y.</summary>
    /// <param name="lanesInUse">Only so many lanes, from the first, need be right.</param>
    [MethodImpl(LaneBuffer.HotLoop)]
    public (Lanes Overlap, Lanes Square) Step(int lanesInUse)
    {
        Span<Lanes> y = _spare;
        var (overlap, square) = _factors.Solve(_current, _scale, y, lanesInUse);
        _spare = _current;
        _current = y;
        _scale = Lanes.One / Vector512.Sqrt(square);
        return (overlap, square);
    }

    /// <summary>A copy of one lane's vector, of unit length.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    public readonly double[] UnitVector(int lane)
    {
        Span<double> entries = Entries(lane);
        double scale = _scale[lane];
        double[] vector = GC.AllocateUninitializedArray<double>(_current.Length - _padding);
        for (int i = 0; i < vector.Length; i++)
            vector[i] = scale * entries[i * Lanes.Count];
        return vector;
    }

    public readonly void Dispose() => _buffer.Dispose();

    /// <summary>The numbers from one lane's first entry on. Every eighth belongs to that lane.</summary>
    private readonly Span<double> Entries(int lane) => MemoryMarshal.Cast<Lanes, double>(_current[_padding..])[lane..];
}
