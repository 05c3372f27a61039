using MathNet.Numerics.Interpolation;

namespace DiracGrid.Applications;

/// <summary>The density of an atom outside its last turning point, as a formula that is smooth to rounding.</summary>
/// <remarks>
/// It falls as exp(−2κr) with κ = √(2·binding), times a factor that changes slowly. The logarithm of that factor is
/// interpolated in ln r by one polynomial. The waves themselves have tiny kinks, which a survey would chase.
/// </remarks>
internal sealed class DensityTail
{
    private const int Degree = 40;

    /// <summary>A wave is followed for so many factors of e, unless its square underflows first.</summary>
    private const double Depth = 300;

    private const double MinDensity = 1e-280;

    private readonly double _start;
    private readonly double _end;
    private readonly double _decayRate;
    private readonly Barycentric _slowPart;

    /// <param name="orbitals">The outer orbitals, solved in infinite space.</param>
    /// <param name="start">A radius outside their turning points.</param>
    public DensityTail((double Electrons, BoundState State)[] orbitals, double start)
    {
        double kappa = Math.Sqrt(-2 * orbitals.Max(orbital => orbital.State.Energy));
        _start = start;
        _end = start + Depth / kappa;
        _decayRate = 2 * kappa;

        double Density(double r)
        {
            double sum = orbitals.Sum(o => o.Electrons * (Math.Pow(o.State.G(r), 2) + Math.Pow(o.State.F(r), 2)));
            return sum / (4 * Math.PI * r * r);
        }

        while (Density(_end) < MinDensity && _end - _start > 1 / kappa)
            _end = (_start + _end) / 2;

        double SlowPart(double logRadius)
        {
            double r = Math.Exp(logRadius);
            return Math.Log(Math.Max(Density(r), MinDensity)) + _decayRate * r;
        }

        // Chebyshev's points, whose barycentric weights are ±1, and half that at the ends.
        double Point(int k) => double.Lerp(Math.Log(_start), Math.Log(_end), (1 - Math.Cos(Math.PI * k / Degree)) / 2);
        double Weight(int k) => (k % 2 == 0 ? 1 : -1) * (k is 0 or Degree ? 0.5 : 1);
        double[] points = Vectors.Of(Degree + 1, Point);
        _slowPart = new Barycentric(points, Array.ConvertAll(points, SlowPart), Vectors.Of(Degree + 1, Weight));
    }

    /// <summary>Electrons per bohr³. Inside the start it is the value there.</summary>
    public double At(double r)
    {
        r = Math.Max(r, _start);
        return r > _end ? 0 : Math.Exp(_slowPart.Interpolate(Math.Log(r)) - _decayRate * r);
    }
}
