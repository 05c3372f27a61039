using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>The fields on one interval of r, as the polynomial through their values at 17 Chebyshev points.</summary>
/// <remarks>See Trefethen, Approximation Theory and Approximation Practice, chapters 3 and 5.</remarks>
internal sealed class Panel
{
    public const int Degree = 16;

    /// <summary>A formula is probed at this share of r apart, so that no detail of 0.5% of r falls between.</summary>
    public const double ProbeSpacing = 0.004;

    /// <summary>A misfit below this share of a field is its rounding.</summary>
    private const double Noise = 2e-11;

    /// <summary>The widest spacing of the Chebyshev points, as a share of the panel.</summary>
    private const double MaxSpacing = 0.1;

    private static readonly double[] Points = [.. Enumerable.Range(0, Degree + 1).Select(ChebyshevPoint)];
    private static readonly double[] Weights = [.. Enumerable.Range(0, Degree + 1).Select(BarycentricWeight)];

    /// <param name="potential">The potential.</param>
    /// <param name="from">The inner end.</param>
    /// <param name="to">The outer end.</param>
    /// <param name="length">The length on which the problem lives.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Panel(Potential potential, double from, double to, double length)
    {
        CallScope.ThrowIfStopped();
        From = from;
        To = to;

        // The last two Chebyshev coefficients are c₁₆ = Σ wⱼfⱼ/16 and c₁₅ = 2Σ wⱼfⱼ cos(πj/16)/16.
        Fields largest = default;
        Fields last = default;
        Fields lastButOne = default;
        for (int j = 0; j <= Degree; j++)
        {
            Fields value = potential.At(Radius(j));
            Values[j] = value;
            largest = Fields.Larger(largest, value);
            last += Weights[j] * value;
            lastButOne += Weights[j] * (1 - 2 * Points[j]) * value;
        }

        // They show the detail that the points have seen, and the probes show what they have not.
        Fields misfit = Fields.Larger(1.0 / Degree * last, 2.0 / Degree * lastButOne);
        misfit = Fields.Larger(misfit, Probe(potential));

        // In first-order perturbation theory a level moves by the misfit, times the chance of being in the panel.
        double unresolved = AboveNoise(misfit.Sum, largest.Sum);
        unresolved += AboveNoise(misfit.Difference, largest.Difference);
        unresolved += AboveNoise(misfit.Tensor, largest.Tensor);
        if (unresolved != 0)
            Error = unresolved * Width / to * MaxProbability(potential.Particle, misfit, length);
    }

    public double From { get; }

    public double To { get; }

    public double Width => To - From;

    public Fields[] Values { get; } = new Fields[Degree + 1];

    /// <summary>About how far the detail that the polynomial misses could move a level.</summary>
    public double Error { get; }

    public double Radius(int j) => j == Degree ? To : From + Width * Points[j];

    /// <summary>The barycentric formula: p(t) = Σ wⱼfⱼ/(t − tⱼ) over Σ wⱼ/(t − tⱼ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fields At(double r)
    {
        double t = (r - From) / Width;
        double[] points = Points;
        double[] weights = Weights;
        Fields[] values = Values;
        double sum = 0;
        double difference = 0;
        double tensor = 0;
        double denominator = 0;
        for (int j = 0; j <= Degree; j++)
        {
            if (t == points[j])
                return values[j];
            double weight = weights[j] / (t - points[j]);
            sum += weight * values[j].Sum;
            difference += weight * values[j].Difference;
            tensor += weight * values[j].Tensor;
            denominator += weight;
        }

        double scale = 1 / denominator;
        return new Fields(scale * sum, scale * difference, scale * tensor);
    }

    /// <summary>tⱼ, from 0 to 1.</summary>
    private static double ChebyshevPoint(int j) => (1 - Math.Cos(Math.PI * j / Degree)) / 2;

    /// <summary>wⱼ = (−1)ʲ, halved at the two ends.</summary>
    private static double BarycentricWeight(int j) => (j % 2 == 0 ? 1 : -1) * (j is 0 or Degree ? 0.5 : 1);

    private static double AboveNoise(double misfit, double size) => misfit > Noise * size ? misfit : 0;

    /// <summary>
    /// The polynomial's largest miss at the potential's landmarks, and for a formula at close probes.
    /// </summary>
    private Fields Probe(Potential potential)
    {
        Fields misfit = default;
        bool isEmpty = Array.TrueForAll(Values, value => value == default);
        void Try(double r)
        {
            Fields miss = isEmpty ? potential.At(r) : potential.At(r) + -1 * At(r);
            misfit = Fields.Larger(misfit, miss);
        }

        foreach (double r in potential.LandmarksBetween(From, To))
            Try(r);

        bool pointsAreTooSparse = MaxSpacing * Width > ProbeSpacing * From;
        if (potential.MayHideDetail && pointsAreTooSparse)
        {
            for (double r = From * (1 + ProbeSpacing); r < To; r *= 1 + ProbeSpacing)
                Try(r);
        }

        return misfit;
    }

    /// <summary>The most probability that any state can have for each e-fold of r here.</summary>
    /// <remarks>
    /// Well inside the problem's length it falls as r^(1+2γ), unless the fields can hold a particle there.
    /// This keeps the rounding noise of a formula such as 1/(eʳ − 1) from passing for detail.
    /// </remarks>
    private double MaxProbability(Particle particle, Fields misfit, double length)
    {
        const double WellInside = 4; // A state can be this many times smaller than the length.

        // The least γ² = (rw)² − r²ab that |κ| = 1 can have in the panel.
        double rOverHbarC = To / particle.HbarC;
        double gammaSquared = 1;
        foreach (var (sum, difference, tensor) in Values)
        {
            double rw = Math.Max(0, 1 - (Math.Abs(tensor) + misfit.Tensor) * rOverHbarC);
            double sigmaDelta = sum * (difference - 2 * particle.Mass) + misfit.Sum * misfit.Difference;
            gammaSquared = Math.Min(gammaSquared, rw * rw - sigmaDelta * rOverHbarC * rOverHbarC);
        }

        if (gammaSquared <= 0)
            return 1;
        double inside = Math.Min(1, WellInside * To / length);
        return Math.Pow(inside, 1 + 2 * Math.Sqrt(gammaSquared));
    }
}
