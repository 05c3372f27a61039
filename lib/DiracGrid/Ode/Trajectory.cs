using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>G and F at a radius. The true values are e^Log times these, which would overflow.</summary>
internal readonly record struct Spinor(double R, Complex G, Complex F, double Log);

/// <summary>The radial equation at one energy, as G′ = −wG + aF and F′ = wF − bG.</summary>
internal sealed record RadialEquation(Func<double, Fields> Fields, Particle Particle, int Kappa, Complex Energy)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double W, Complex A, Complex B) At(double r)
    {
        var (sum, difference, tensor) = Fields(r);
        double unit = 1 / Particle.HbarC;
        return (Kappa / r + tensor * unit, (Energy + (2 * Particle.Mass - difference)) * unit, (Energy - sum) * unit);
    }

    /// <summary>Where motion is forbidden, the solution that grows in the given direction if w, a and b stay as they are at r.</summary>
    public Spinor Growing(double r, int direction)
    {
        var (w, a, b) = At(r);
        var rate = direction * Complex.Sqrt(w * w - a * b);
        return w * direction < 0 ? new Spinor(r, direction * (rate - w), -direction * b, 0) : new Spinor(r, a, rate + w, 0);
    }
}

/// <summary>A solution of the radial equation from one radius to another, in either direction. It uses no matrix.</summary>
/// <remarks>Each step is Gragg's midpoint rule extrapolated to twelfth order (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, §II.9).</remarks>
internal sealed class Trajectory
{
    public const double Tight = 1e-11;

    private const int Stages = 6, MostSteps = 200_000;

    private readonly RadialEquation _equation;
    private readonly List<Spinor> _points;
    private readonly int _direction;

    /// <param name="equation">The equation.</param>
    /// <param name="start">The first point.</param>
    /// <param name="to">The last radius.</param>
    /// <param name="edges">Ascending radii that no step may straddle.</param>
    /// <param name="tolerance">The relative error allowed in a step, as estimated at tenth order.</param>
    public Trajectory(RadialEquation equation, Spinor start, double to, double[] edges, double tolerance = Tight)
    {
        (_equation, _points, _direction) = (equation, [start], Math.Sign(to - start.R));
        Nodes = start.G.Real < 0 ? -1 : 0;
        var stops = edges.Where(r => (r - start.R) * (to - r) > 0);
        double size = start.R / 8;
        foreach (double stop in (_direction > 0 ? stops : stops.Reverse()).Append(to))
        {
            while (End.R != stop)
            {
                double next = Math.Abs(stop - End.R) <= 1.05 * size ? stop : End.R + _direction * size, step = Math.Abs(next - End.R);
                var (point, error) = Step(End, next);
                double suggested = step * Math.Clamp(0.8 * Math.Pow(tolerance / error, 1.0 / (2 * Stages - 1)), 0.2, 4);
                bool accepted = error <= tolerance || step < 1e-13 * stop;
                size = accepted && next == stop ? Math.Max(size, suggested) : Math.Max(suggested, 1e-14 * stop);
                if (accepted) Accept(point);
            }
        }
    }

    public IReadOnlyList<Spinor> Points => _points;

    public Spinor End => _points[^1];

    /// <summary>The half turns of (F, G): one for each zero of G, but backwards inside a core so repulsive that Δ exceeds E. The steps are too short to hide two.</summary>
    public int Nodes { get; private set; }

    /// <summary>The solution at a radius on the way: one short step from the point before it.</summary>
    public Spinor At(double r)
    {
        int low = 0, high = _points.Count;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = (r - _points[middle].R) * _direction >= 0 ? (middle, high) : (low, middle);
        }

        return Step(_points[low], r).Point;
    }

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    private void Accept(Spinor point)
    {
        double size = Size(point.G) + Size(point.F);
        if (_points.Count == MostSteps || !double.IsNormal(size))
            throw new ConvergenceException(Invariant($"The radial equation could not be integrated past r = {End.R:G6} at E = {_equation.Energy.Real:G6}, after {_points.Count} steps."));
        if (point.G.Real < 0 != End.G.Real < 0) Nodes += _equation.At((point.R + End.R) / 2).A.Real < 0 ? -1 : 1;
        _points.Add(new Spinor(point.R, point.G / size, point.F / size, point.Log + Math.Log(size)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Spinor Point, double Error) Step(Spinor from, double to)
    {
        Span<(Complex G, Complex F)> table = stackalloc (Complex, Complex)[Stages];
        var (w0, a0, b0) = _equation.At(from.R);
        for (int stage = 0; stage < Stages; stage++)
        {
            int steps = 2 * (stage + 1);
            double h = (to - from.R) / steps;
            Complex g0 = from.G, f0 = from.F, g = g0 + h * (a0 * f0 - w0 * g0), f = f0 + h * (w0 * f0 - b0 * g0);
            for (int k = 1; k < steps; k++)
            {
                var (w, a, b) = _equation.At(from.R + k * h);
                (g0, f0, g, f) = (g, f, g0 + 2 * h * (a * f - w * g), f0 + 2 * h * (w * f - b * g));
            }

            // Neville's scheme in h², which leaves the best value in the first entry.
            table[stage] = (g, f);
            for (int k = stage - 1; k >= 0; k--)
            {
                double weight = (k + 1.0) * (k + 1) / ((stage + 1) * (stage + 1) - (k + 1) * (k + 1));
                table[k] = (table[k + 1].G + weight * (table[k + 1].G - table[k].G), table[k + 1].F + weight * (table[k + 1].F - table[k].F));
            }
        }

        // An F too small to move G over a distance r needs no digits of its own.
        var (best, second) = (table[0], table[1]);
        double large = Size(best.G) + Size(from.G) + 1e-200, small = Size(best.F) + Size(from.F) + large / (1 + Size(a0) * from.R);
        double error = Size(best.G - second.G) / large + Size(best.F - second.F) / small;
        return (new Spinor(to, best.G, best.F, from.Log), double.IsNaN(error) ? double.PositiveInfinity : error);
    }
}
