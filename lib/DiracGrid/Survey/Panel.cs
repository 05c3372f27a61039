using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>The fields on one interval of r, as the polynomial through their values at 17 Chebyshev points.</summary>
/// <remarks>See Trefethen, Approximation Theory and Approximation Practice, chapters 3 and 5.</remarks>
internal sealed class Panel
{
    public const int Degree = 16;

    /// <summary>A formula is probed at this share of r apart, so that no detail of 0.5% of r falls between two probes.</summary>
    public const double ProbeSpacing = 0.004;

    /// <summary>A misfit below this share of a field is its rounding.</summary>
    private const double Noise = 2e-11;

    /// <summary>The widest gap between the Chebyshev points, as a share of the panel.</summary>
    private const double WidestGap = 0.1;

    private static readonly double[] Points =
        [.. Enumerable.Range(0, Degree + 1).Select(j => (1 - Math.Cos(Math.PI * j / Degree)) / 2)];

    /// <summary>The barycentric weights of those points.</summary>
    private static readonly double[] Weights =
        [.. Enumerable.Range(0, Degree + 1).Select(j => (j % 2 == 0 ? 1 : -1) * (j is 0 or Degree ? 0.5 : 1))];

    /// <param name="potential">The potential.</param>
    /// <param name="from">The inner end.</param>
    /// <param name="to">The outer end.</param>
    /// <param name="length">The length on which the problem lives.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Panel(Potential potential, double from, double to, double length)
    {
        (From, To) = (from, to);
        Fields largest = default, last = default, previous = default;
        for (int j = 0; j <= Degree; j++)
        {
            var value = Values[j] = potential.At(Radius(j));
            largest = Fields.Larger(largest, value);
            last += Weights[j] * value;
            previous += Weights[j] * (1 - 2 * Points[j]) * value;
        }

        // The last two Chebyshev coefficients show what the points have seen, and the probes what they have not.
        var misfit = Fields.Larger(Fields.Larger(1.0 / Degree * last, 2.0 / Degree * previous), Probe(potential));
        static double AboveNoise(double miss, double size) => miss > Noise * size ? miss : 0;
        double unresolved = AboveNoise(misfit.Sum, largest.Sum) + AboveNoise(misfit.Difference, largest.Difference)
            + AboveNoise(misfit.Tensor, largest.Tensor);
        Doubt = unresolved == 0 ? 0 : unresolved * Width / to * MostProbability(potential.Particle, misfit, length);
    }

    public double From { get; }

    public double To { get; }

    public double Width => To - From;

    public Fields[] Values { get; } = new Fields[Degree + 1];

    /// <summary>About how far the detail that the polynomial misses could move a level.</summary>
    public double Doubt { get; }

    public double Radius(int j) => j == Degree ? To : From + Width * Points[j];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fields At(double r)
    {
        double t = (r - From) / Width, total = 0;
        Fields sum = default;
        for (int j = 0; j <= Degree; j++)
        {
            if (t == Points[j]) return Values[j];
            double weight = Weights[j] / (t - Points[j]);
            sum += weight * Values[j];
            total += weight;
        }

        return 1 / total * sum;
    }

    /// <summary>The largest miss of the polynomial at the potential's landmarks, and for a formula at close, even probes.</summary>
    private Fields Probe(Potential potential)
    {
        Fields misfit = default;
        bool isEmpty = Array.TrueForAll(Values, value => value == default);
        void Try(double r) => misfit = Fields.Larger(misfit, isEmpty ? potential.At(r) : potential.At(r) + -1 * At(r));

        foreach (double r in potential.LandmarksBetween(From, To)) Try(r);
        if (!potential.MayHideDetail || WidestGap * Width <= ProbeSpacing * From) return misfit;
        for (double r = From * (1 + ProbeSpacing); r < To; r *= 1 + ProbeSpacing) Try(r);
        return misfit;
    }

    /// <summary>
    /// Well inside the problem's length the probability falls as r^(1+2γ), unless the fields can hold a particle there.
    /// This keeps the rounding noise of a formula such as 1/(eʳ − 1) from passing for detail.
    /// </summary>
    private double MostProbability(Particle particle, Fields misfit, double length)
    {
        double unit = To / particle.HbarC, leastSquare = 1;
        foreach (var (sum, difference, tensor) in Values)
        {
            double barrier = Math.Max(0, 1 - (Math.Abs(tensor) + misfit.Tensor) * unit);
            double pull = sum * (difference - 2 * particle.Mass) + misfit.Sum * misfit.Difference;
            leastSquare = Math.Min(leastSquare, barrier * barrier - pull * unit * unit);
        }

        return leastSquare <= 0 ? 1 : Math.Pow(Math.Min(1, 4 * To / length), 1 + 2 * Math.Sqrt(leastSquare));
    }
}
