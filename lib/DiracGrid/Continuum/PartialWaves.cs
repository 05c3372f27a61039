using System.Numerics;

namespace DiracGrid;

/// <summary>The phases of all partial waves at one energy: those of the point charge, and the inner ones as far as they matter.</summary>
internal sealed class PartialWaves
{
    /// <summary>The most |κ| whose inner phase is integrated, and how many are tried first for a tail that needs more than that.</summary>
    public const int MostInner = 8192, FirstOfLongTail = 256;

    /// <summary>The error of one inner phase, as a share of the potential's strength up to 1 rad, and no less than rounding.</summary>
    private const double RelativeError = 1e-10, Rounding = 1e-13;

    private readonly PhaseShifts _phases;
    private readonly int _needed;
    private readonly Lock _gate = new();

    /// <summary>δ for κ = −1, 1, −2, 2, ….</summary>
    private double[] _inner = [];

    /// <summary>Δ in the same order, as far as any angle has needed it.</summary>
    private double[] _point = [];

    public PartialWaves(FarField far, double energy, IProgress<double>? progress, CancellationToken cancellation)
    {
        const int Spare = 4;
        PhaseError = Rounding + RelativeError * Math.Min(1, far.Strength(Require.Positive(energy)));
        _phases = new PhaseShifts(far, energy, PhaseError);
        _phases.CheckCharge(-1);

        // A wave whose turning point lies outside the range does not feel the remainder.
        double x = Outgoing.K.Real * _phases.Range, grazing = Math.Sqrt(Math.Max(0, x * (x - 2 * Outgoing.Eta)));
        _needed = far.IsPoint ? 0 : (int)Math.Min(grazing + Spare * Math.Cbrt(x) + Spare, int.MaxValue / 4);
        Extend(_needed <= MostInner / 2 ? _needed : FirstOfLongTail, progress, cancellation);
    }

    public CoulombWave Outgoing => _phases.Outgoing;

    public double PhaseError { get; }

    /// <summary>The largest |κ| whose inner phase is known.</summary>
    public int Inner => _inner.Length / 2;

    /// <summary>Whether the inner phases past <see cref="Inner"/> all vanish.</summary>
    public bool IsComplete => Inner >= _needed;

    /// <summary>Doubles the number of inner phases, if a long tail has more and the limit allows.</summary>
    public bool TryExtend()
    {
        if (IsComplete || Inner >= MostInner) return false;
        Extend(2 * Inner, null, default);
        return true;
    }

    public double InnerPhase(int kappa) => _inner.ElementAtOrDefault(Index(kappa));

    /// <summary>(S − 1)/2i, with the inner phase times a weight.</summary>
    public Complex Amplitude(int kappa, double weight)
    {
        var (point, inner, index) = (_point, _inner, Index(kappa));
        if (index >= point.Length) _point = point = [.. point, .. Kappas(point.Length / 2, 2 * Math.Abs(kappa)).Select(Outgoing.PointPhase)];
        var (sin, cos) = Math.SinCos(point[index] + (index < inner.Length ? weight * Math.IEEERemainder(inner[index], Math.PI) : 0));
        return new Complex(sin * cos, sin * sin);
    }

    private static int Index(int kappa) => 2 * Math.Abs(kappa) - (kappa < 0 ? 2 : 1);

    private static IEnumerable<int> Kappas(int after, int largest) =>
        Enumerable.Range(after + 1, Math.Max(0, largest - after)).SelectMany(size => new[] { -size, size });

    private void Extend(int largest, IProgress<double>? progress, CancellationToken cancellation)
    {
        lock (_gate)
        {
            int[][] groups = [.. Kappas(Inner, largest).Chunk(Lanes.Count)];
            _inner = [.. _inner, .. Parallelism.Map(groups, _phases.ByShooting, progress, cancellation).SelectMany(group => group)];
        }
    }
}
