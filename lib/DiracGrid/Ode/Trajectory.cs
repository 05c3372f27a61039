using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>One solution of the paper's Eq. (4), integrated from one radius to another with its amplitude.</summary>
/// <remarks>The energy may be complex. The steps are those of <see cref="BulirschStoer"/>, and use no matrix.</remarks>
internal sealed class Trajectory
{
    public const double Tight = 1e-11;

    private const int MaxSteps = 1_000_000;
    private const int StepsBetweenStopChecks = 16;

    /// <summary>The first step tried, as a share of r. Near the origin a solution changes on the scale of r.</summary>
    private const double FirstStep = 1 / 8.0;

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
        _equation = equation;
        _points = [start];
        _direction = Math.Sign(to - start.R);

        double size = FirstStep * start.R;
        foreach (double stop in BulirschStoer.Stops(start.R, to, edges))
        {
            while (End.R != stop)
            {
                double next = BulirschStoer.Next(End.R, stop, size);
                double step = Math.Abs(next - End.R);
                var (point, error) = Step(End, next);
                (bool accepted, size) = BulirschStoer.ControlStep(error, tolerance, step, size, next, stop);
                if (accepted)
                    Accept(point);
            }
        }
    }

    public IReadOnlyList<Spinor> Points => _points;

    public Spinor End => _points[^1];

    /// <summary>The solution at a radius on the way: one short step from the point before it.</summary>
    public Spinor At(double r)
    {
        int before = 0;
        int after = _points.Count;
        while (after - before > 1)
        {
            int middle = (before + after) / 2;
            if ((r - _points[middle].R) * _direction >= 0)
                before = middle;
            else
                after = middle;
        }

        return Step(_points[before], r).Point;
    }

    /// <summary>G and F of a real solution at a radius on the way, if its end is multiplied by a scale.</summary>
    public (double G, double F) RealAt(double r, double scaleOfEnd)
    {
        // The exponential is applied in two halves, as it may underflow where the wave does not.
        Spinor point = At(r);
        double half = Math.Exp((point.Log - End.Log) / 2);
        double factor = scaleOfEnd * half;
        return (factor * point.G.Real * half, factor * point.F.Real * half);
    }

    /// <summary>Within √2 of |z|, with no square root.</summary>
    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    /// <summary>Keeps a point, with its size moved into its logarithm.</summary>
    private void Accept(Spinor point)
    {
        if (_points.Count % StepsBetweenStopChecks == 1)
            CallScope.ThrowIfStopped();

        double size = Size(point.G) + Size(point.F);
        if (_points.Count == MaxSteps || !double.IsNormal(size))
            throw BulirschStoer.Failure(End.R, _equation.Energy.Real, _points.Count);
        _points.Add(new Spinor(point.R, point.G / size, point.F / size, point.Log + Math.Log(size)));
    }

    /// <summary>One extrapolated step of G′ = aF − wG and F′ = wF − bG, and its relative error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Spinor Point, double Error) Step(Spinor from, double to)
    {
        double length = to - from.R;
        double[] fractions = BulirschStoer.Fractions;
        Span<RealTerms> terms = stackalloc RealTerms[fractions.Length];
        _equation.Sample(from.R, length, fractions, terms);
        double imaginary = _equation.ImaginaryPart;

        var start = new Parts(from.G.Real, from.G.Imaginary, from.F.Real, from.F.Imaginary);
        Parts slope = start.Slope(terms[0], imaginary);
        Parts end = start;
        Parts miss = default;
        foreach (var crossing in BulirschStoer.Crossings)
        {
            // Only the change since the start is carried, which keeps rounding small. Euler's rule begins it.
            double h = length / (crossing.Points.Length + 1);
            Parts older = default;
            Parts change = older.Plus(h, slope);
            foreach (int point in crossing.Points)
            {
                // yₖ₊₁ = yₖ₋₁ + 2h·y′ₖ.
                Parts newer = older.Plus(2 * h, start.Plus(1, change).Slope(terms[point], imaginary));
                older = change;
                change = newer;
            }

            end = end.Plus(crossing.Weight, change);
            miss = miss.Plus(crossing.ErrorWeight, change);
        }

        // An F too small to move G over a distance r needs no digits of its own.
        double sizeG = Size(end.G) + Size(from.G) + double.Epsilon;
        double sizeF = Size(end.F) + Size(from.F) + sizeG / (1 + Size(new Complex(terms[0].A, imaginary)) * from.R);
        double error = Size(miss.G) / sizeG + Size(miss.F) / sizeF;
        return (new Spinor(to, end.G, end.F, from.Log), error);
    }

    /// <summary>G and F as four real numbers. In a browser, each operation on a Complex would be a call.</summary>
    private readonly struct Parts
    {
        private readonly double _gRe;
        private readonly double _gIm;
        private readonly double _fRe;
        private readonly double _fIm;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Parts(double gRe, double gIm, double fRe, double fIm) => (_gRe, _gIm, _fRe, _fIm) = (gRe, gIm, fRe, fIm);

        public Complex G => new(_gRe, _gIm);

        public Complex F => new(_fRe, _fIm);

        /// <summary>This + factor × other.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Parts Plus(double factor, Parts other) =>
            new(
                _gRe + factor * other._gRe,
                _gIm + factor * other._gIm,
                _fRe + factor * other._fRe,
                _fIm + factor * other._fIm
            );

        /// <summary>G′ = aF − wG and F′ = wF − bG, where a and b have the same imaginary part.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Parts Slope(RealTerms at, double imaginary) =>
            new(
                at.A * _fRe - imaginary * _fIm - at.W * _gRe,
                at.A * _fIm + imaginary * _fRe - at.W * _gIm,
                at.W * _fRe - (at.B * _gRe - imaginary * _gIm),
                at.W * _fIm - (at.B * _gIm + imaginary * _gRe)
            );
    }
}
