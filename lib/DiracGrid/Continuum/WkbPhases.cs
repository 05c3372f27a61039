using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;

namespace DiracGrid;

/// <summary>The phase shifts of high partial waves in a weak, smooth tail, by the WKB method.</summary>
/// <remarks>
/// With G′ = aF − wG and F′ = wF − bG, the function u = G/√a obeys u″ + K²u = 0, where
/// <code>
///   K² = ab − w² + w′ − wa′/a + a″/2a − ¾(a′/a)²
/// </code>
/// and Langer's rule turns the l(l + 1) in w² − w′ into L², with L = l + ½. The phase is ∫K dr from the turning point.
/// It is a smooth function of L, so it is computed at a few L and interpolated.
/// </remarks>
internal sealed class WkbPhases
{
    /// <summary>Each polynomial in L has this degree, and spans half an octave.</summary>
    private const int Degree = 16;

    /// <summary>The length of the table. It reaches L = 2¹²⁸, which is past the end of any survey.</summary>
    private const int HalfOctaves = 256;

    /// <summary>Three points in λ are exact to sixth order in the strength of the tail.</summary>
    private static readonly GaussLegendreRule Strengths = new(0, 1, 3);

    private readonly FarField _far;
    private readonly double _energy;
    private readonly double _range;
    private readonly CoulombWave _wave;
    private readonly OnDemand<Barycentric>[] _negativeKappa;
    private readonly OnDemand<Barycentric>[] _positiveKappa;

    public WkbPhases(FarField far, double energy, PhaseShifts phases)
    {
        _far = far;
        _energy = energy;
        _range = phases.Range;
        _wave = phases.Outgoing;
        _negativeKappa = NewTable(sign: -1);
        _positiveKappa = NewTable(sign: 1);
    }

    /// <summary>δ. κ need not be whole.</summary>
    public double At(double kappa)
    {
        double langer = Math.Abs(kappa + 0.5);
        var table = kappa < 0 ? _negativeKappa : _positiveKappa;
        return table[(int)(2 * Math.Log2(langer))].Value.Interpolate(langer);
    }

    /// <summary>The terms of K² that come from the slope and the curvature of a.</summary>
    private static double SpinOrbit(double w, double a, double slope, double curvature)
    {
        double logSlope = slope / a;
        return curvature / (2 * a) - w * logSlope - 0.75 * logSlope * logSlope;
    }

    private OnDemand<Barycentric>[] NewTable(int sign)
    {
        OnDemand<Barycentric> Entry(int halfOctave) => new(() => Polynomial(sign, halfOctave));
        return [.. Enumerable.Range(0, HalfOctaves).Select(Entry)];
    }

    /// <summary>The polynomial through δ at the Chebyshev points of half an octave of L.</summary>
    private Barycentric Polynomial(int sign, int halfOctave)
    {
        double from = Math.Pow(2, halfOctave / 2.0);
        double to = Math.Sqrt(2) * from;
        var points = new double[Degree + 1];
        var phases = new double[Degree + 1];
        var weights = new double[Degree + 1];
        for (int j = 0; j <= Degree; j++)
        {
            CallScope.ThrowIfStopped();
            points[j] = double.Lerp(from, to, (1 - Math.Cos(Math.PI * j / Degree)) / 2);
            phases[j] = SecondOrder(sign, points[j]);
            weights[j] = (j % 2 == 0 ? 1 : -1) * (j is 0 or Degree ? 0.5 : 1);
        }

        return new Barycentric(points, phases, weights);
    }

    /// <summary>δ = δ₀ − (Lδ₀)‴/24, where δ₀ is the WKB phase and the primes are derivatives by L.</summary>
    /// <remarks>
    /// In a field 1/r^(s+1), Born's δ goes as Γ(L + ½ − s/2)/Γ(L + ½ + s/2) = L⁻ˢ[1 + s(s² − 1)/24L² + …], and δ₀ as
    /// L⁻ˢ. The formula gives that correction for every s, and so for any weak field.
    /// </remarks>
    private double SecondOrder(int sign, double langer)
    {
        const double StepShare = 0.004;
        double step = StepShare * langer;
        double Moment(int steps) => (langer + steps * step) * FirstOrder(sign, langer + steps * step);

        double wide = Moment(2) - Moment(-2);
        double narrow = Moment(1) - Moment(-1);
        double thirdDerivative = (wide - 2 * narrow) / (2 * Math.Pow(step, 3));
        return FirstOrder(sign, langer) - thirdDerivative / 24;
    }

    /// <summary>
    /// The remainder adds C to the K₀² of the point charge. Switched on by degrees, K² = K₀² + λC, it adds the phase
    /// δ₀ = ∫dλ ∫dr C/2K, in which nothing cancels.
    /// </summary>
    private double FirstOrder(int sign, double langer)
    {
        double kappa = sign * langer - 0.5;
        double phase = 0;
        for (int i = 0; i < Strengths.Order; i++)
            phase += Strengths.GetWeight(i) * PhasePerStrength(kappa, Strengths.GetAbscissa(i));
        return phase;
    }

    /// <summary>
    /// ∫dr C/2K. With r = r₀ cosh t, where r₀ is the turning point, the integrand is smooth and even in t, so the
    /// midpoint rule converges exponentially.
    /// </summary>
    private double PhasePerStrength(double kappa, double strength)
    {
        const double Step = 0.08;
        const double PastRange = 2; // An end further out than the range leaves no visible jump in δ(L).

        double turningPoint = TurningPoint(kappa, strength);
        double end = PastRange * Math.Max(_range, turningPoint);
        double sum = 0;
        for (double t = Step / 2; turningPoint * Math.Cosh(t) < end; t += Step)
        {
            var (square, change) = WaveNumberSquared(kappa, turningPoint * Math.Cosh(t));
            sum += Math.Sinh(t) * change / (2 * Math.Sqrt(square + strength * change));
        }

        return Step * turningPoint * sum;
    }

    /// <summary>
    /// The zero of K², by Newton's method with the slope that r²K² has for the point charge alone: 2k(kr − η).
    /// </summary>
    private double TurningPoint(double kappa, double strength)
    {
        const int MaxSteps = 60;
        const double Converged = 1e-15;

        double k = _wave.K.Real;
        double r = (_wave.Eta + double.Hypot(_wave.Eta, kappa + 0.5)) / k;
        for (int i = 0; i < MaxSteps; i++)
        {
            var (square, change) = WaveNumberSquared(kappa, r);
            double step = r * r * (square + strength * change) / (2 * k * (k * r - _wave.Eta));
            r -= step;
            if (!(Math.Abs(step) > Converged * r))
                break;
        }

        return r;
    }

    /// <summary>K₀² and C. The derivatives of the remainder are central differences.</summary>
    private (double Square, double Change) WaveNumberSquared(double kappa, double r)
    {
        const double StepShare = 3e-4;
        var (mass, hbarC) = _far.Particle;

        // The point charge alone.
        double coulomb = _far.Charge / r;
        double b = _energy / hbarC - coulomb;
        double a = b + 2 * mass / hbarC;
        double aSlope = coulomb / r;
        double aCurvature = -2 * aSlope / r;
        double w = kappa / r;
        double spinOrbit = SpinOrbit(w, a, aSlope, aCurvature);
        double square = a * b - Math.Pow((kappa + 0.5) / r, 2) + spinOrbit;

        double step = StepShare * r;
        Fields here = 1 / hbarC * _far.RemainderAt(r);
        Fields inner = 1 / hbarC * _far.RemainderAt(r - step);
        Fields outer = 1 / hbarC * _far.RemainderAt(r + step);
        Fields slope = 1 / (2 * step) * (outer + -1 * inner);
        Fields curvature = 1 / (step * step) * (outer + -2 * here + inner);

        // The remainder lowers b by its V + S, lowers a by its V − S, and raises w by its U.
        var (sum, difference, tensor) = here;
        double central = sum * difference - a * sum - b * difference;
        double barrier = tensor * (2 * w + tensor) - slope.Tensor;
        double fullSpinOrbit = SpinOrbit(
            w + tensor,
            a - difference,
            aSlope - slope.Difference,
            aCurvature - curvature.Difference
        );
        return (square, central - barrier + (fullSpinOrbit - spinOrbit));
    }
}
