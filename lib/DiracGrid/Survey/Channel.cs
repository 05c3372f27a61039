using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>
/// The semiclassical picture of one κ: where a particle of energy E can move and how fast its wave decays elsewhere,
/// from the local wave number (ħck)² = (E − Σ)(E − Δ) − (κħc/r + U)². It steers grids and never sets a result.
/// </summary>
internal sealed class Channel
{
    private readonly double[] _r;

    /// <summary>At each radius of the survey: Σ, Δ, (κħc/r + U)², and the share of the r axis divided by ħc.</summary>
    private readonly (double Sigma, double Delta, double Barrier, double Share)[] _at;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Channel(Survey survey, int kappa)
    {
        (Survey, Kappa, _r) = (survey, AngularMomentum.CheckKappa(kappa), survey.Radii);
        var (mass, hbarC) = survey.Particle;
        _at = new (double, double, double, double)[_r.Length];
        for (int i = 0; i < _r.Length; i++)
        {
            var (sum, difference, tensor) = survey.Samples[i];
            double w = kappa * hbarC / _r[i] + tensor;
            _at[i] = (sum, difference - 2 * mass, w * w, (_r[Math.Min(i + 1, _r.Length - 1)] - _r[Math.Max(i - 1, 0)]) / (2 * hbarC));
        }

        double square = -Momentum2(0, 0) * Math.Pow(_r[0] / hbarC, 2);
        Exponent = square > 0 ? Math.Sqrt(square) : throw new ArgumentException(Invariant(
            $"The potential is too singular at the origin for κ = {kappa}: it is past the critical strength, where G ∝ r^γ has γ² = {square:G3} and the particle falls to the centre."));
    }

    public Survey Survey { get; }

    public int Kappa { get; }

    /// <summary>γ, with G and F no larger than r^γ at the origin: |κ| for finite fields, √(κ² − (Zα)²) for a point charge.</summary>
    public double Exponent { get; }

    /// <summary>Whether the tail of the potential is long enough to bind infinitely many levels, or at least a thousand.</summary>
    public bool IsEndless
    {
        get
        {
            double threshold = Survey.Threshold, unit = Survey.Particle.HbarC / _r[^1];

            // Far away the barrier that counts is (l + ½)² = κ² + κ + ¼.
            return double.IsPositiveInfinity(threshold) || Momentum2(_r.Length - 1, threshold) > (Kappa + 0.25) * unit * unit || Levels(threshold) > EnergyWindow.MostLevels;
        }
    }

    /// <summary>A Bohr–Sommerfeld count of the levels below an energy, tuned to err on the low side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Levels(double energy)
    {
        double phase = 0;
        for (int i = 0; i < _at.Length; i++)
        {
            double square = Momentum2(i, energy);
            if (square > 0 && energy > _at[i].Delta) phase += Math.Sqrt(square) * _at[i].Share;
        }

        return phase == 0 ? 0 : Math.Max(0, Math.Floor(phase / Math.PI + (Kappa < 0 ? 0.5 : -0.3)));
    }

    /// <summary>The samples at the inner turning point, at the largest kr, and at the outer turning point. With no allowed region all three are the nearest miss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Inner, int Peak, int Outer) Allowed(double energy)
    {
        int inner = -1, peak = 0, outer = -1;
        double best = double.NegativeInfinity;
        for (int i = 0; i < _at.Length; i++)
        {
            double score = Momentum2(i, energy) * _r[i] * _r[i];
            if (score > best) (best, peak) = (score, i);
            if (score > 0) (inner, outer) = (inner < 0 ? i : inner, i);
        }

        return inner < 0 ? (peak, peak, peak) : (inner, peak, outer);
    }

    /// <summary>The radius inside the inner turning point at which the wave has fallen by so many factors of e.</summary>
    public double InnerRadius(double energy, double eFolds)
    {
        int i = Allowed(energy).Inner;
        while (i > 0 && eFolds > 0) eFolds -= Decay(--i, energy);
        return _r[i];
    }

    /// <summary>Where to start integrating towards <paramref name="to"/>, so that a rough start is forgotten to a part in e⁴⁰ on the way.</summary>
    public double StartRadius(double energy, double to) =>
        Math.Min(InnerRadius(energy, 20), Math.Min(to, NodeFreeRadius(energy)) * Math.Exp(-20.0 / Math.Abs(Kappa)));

    /// <summary>A radius inside which the barrier rules so completely that G has no node.</summary>
    public double NodeFreeRadius(double energy)
    {
        int i = 0;
        while (i < _r.Length - 1 && Math.Abs((energy - _at[i].Sigma) * (energy - _at[i].Delta)) < _at[i].Barrier / 8) i++;
        return _r[i];
    }

    /// <summary>The radius past the outer turning point at which the wave has fallen by so many factors of e, not counting a factor √r.</summary>
    public double OuterRadius(double energy, double eFolds)
    {
        for (int i = Allowed(energy).Outer + 1; i < _r.Length; i++)
        {
            double decay = (Math.Sqrt(Math.Max(0, -Momentum2(i, energy))) / Survey.Particle.HbarC - 0.5 / _r[i]) * (_r[i] - _r[i - 1]);
            if (decay >= eFolds) return _r[i - 1] + (_r[i] - _r[i - 1]) * eFolds / decay;
            eFolds -= Math.Max(0, decay);
        }

        return _r[^1];
    }

    /// <summary>The factors of e by which a wave falls across a sample's share of the axis.</summary>
    public double Decay(int i, double energy) => Math.Sqrt(Math.Max(0, -Momentum2(i, energy))) * _at[i].Share;

    /// <summary>The whole wave number at a sample, angular part included.</summary>
    public double WaveNumber(int i, double energy) => Math.Sqrt(Math.Max(0, (energy - _at[i].Sigma) * (energy - _at[i].Delta))) / Survey.Particle.HbarC;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Momentum2(int i, double energy) => (energy - _at[i].Sigma) * (energy - _at[i].Delta) - _at[i].Barrier;
}
