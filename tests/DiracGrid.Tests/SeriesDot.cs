using DiracGrid.Applications;

namespace DiracGrid.Tests;

/// <summary>
/// V = Height for |r − Middle| &lt; Width/2, or a Gaussian that is Width wide where it has fallen to 1/e.
/// </summary>
internal sealed record Ring(double Middle, double Width, double Height, bool IsSmooth = false)
{
    public double Half => Width / 2;

    /// <summary>Past this distance from the middle, it is nothing.</summary>
    public double Reach => IsSmooth ? 7 * Half : Half;

    public double At(double r) =>
        IsSmooth ? Height * Math.Exp(-Math.Pow((r - Middle) / Half, 2))
        : Math.Abs(r - Middle) < Half ? Height
        : 0;
}

/// <summary>
/// A dot with rings and a Coulomb centre, solved by Taylor series. It shares no code with the library.
/// </summary>
internal sealed record SeriesDot(double Radius, double Field, double Mass, double Coupling, params Ring[] Rings)
{
    public const double HbarV = 658.2;
    private const double FluxUnit = 658.2119569;
    private const int Terms = 26;

    public QuantumDot Dot =>
        new(Radius, HbarV)
        {
            MagneticField = Field,
            Mass = Mass,
            Potential = r => Coupling * HbarV / r + Rings.Sum(ring => ring.At(r)),
        };

    /// <summary>Asserts that these are all the levels of a window, each within its own estimate.</summary>
    public int Check(IReadOnlyList<DotLevel> levels, double j, double lower, double upper, double tolerance)
    {
        double n = Math.Floor(Turns(j, lower));
        Assert.Equal(Math.Floor(Turns(j, upper)) - n, levels.Count);
        foreach (DotLevel level in levels)
        {
            n++;
            Assert.InRange(level.ErrorEstimate, 0, tolerance);
            Assert.InRange(
                n,
                Turns(j, level.Energy - level.ErrorEstimate),
                Turns(j, level.Energy + level.ErrorEstimate)
            );
        }

        return levels.Count;
    }

    /// <summary>Rises with the energy, and is whole where F(R) = −G(R).</summary>
    private double Turns(double j, double energy)
    {
        // Frobenius's solution, G and F ∝ r^γ.
        double gamma = Math.Sqrt(j * j - Coupling * Coupling);
        double tilt = Math.Atan(Coupling / (gamma + Math.Abs(j)));
        double theta = j > 0 ? tilt : Math.PI / 2 + tilt;
        double r = 1e-4 * Radius * Math.Pow(1e-15, 1 / (1 + 2 * gamma));

        var stops = Rings.SelectMany(ring => new[] { ring.Middle - ring.Reach, ring.Middle + ring.Reach });
        int halfTurns = 0;
        foreach (double stop in stops.Where(stop => stop < Radius).Append(Radius).Order())
        {
            Ring[] here = Array.FindAll(Rings, ring => Math.Abs((r + stop) / 2 - ring.Middle) < ring.Reach);
            double k = (Math.Abs(energy) + Math.Abs(Mass) + here.Sum(ring => Math.Abs(ring.Height))) / HbarV;
            double longest = here.Where(ring => ring.IsSmooth).Select(ring => ring.Half / 3).Append(Radius).Min();
            while (r < stop)
            {
                double rate = k + (5 + Math.Abs(j)) / r + Math.Abs(Field) * r / FluxUnit;
                double next = Math.Min(stop, r + Math.Min(longest, 1 / rate));
                theta += Turn(j, energy, r, next - r, theta, here);
                r = next;

                // A small angle keeps its digits.
                int whole = (int)Math.Round(theta / Math.PI);
                halfTurns += whole;
                theta -= whole * Math.PI;
            }
        }

        return -theta / Math.PI - 0.25 - halfTurns;
    }

    /// <summary>One step of G′ = aF − wG and F′ = wF − bG, in powers of the share of the step.</summary>
    private double Turn(double j, double energy, double r, double h, double theta, Ring[] rings)
    {
        var w = new double[Terms];
        var k = new double[Terms]; // (E − V)/ħv
        double inverse = 1 / r;
        for (int n = 0; n < Terms; n++, inverse *= -h / r)
            (w[n], k[n]) = (-j * inverse, -Coupling * inverse);
        w[0] -= Field * r / (2 * FluxUnit);
        w[1] -= Field * h / (2 * FluxUnit);
        k[0] += energy / HbarV;
        foreach (Ring ring in rings)
        {
            // A Gaussian obeys v′ = −2xv.
            var (x, dx) = ring.IsSmooth ? ((r - ring.Middle) / ring.Half, h / ring.Half) : (0, 0);
            var (before, v) = (0.0, ring.Height * Math.Exp(-x * x) / HbarV);
            for (int n = 0; n < Terms; n++)
            {
                k[n] -= v;
                (before, v) = (v, -2 * dx * (x * v + dx * before) / (n + 1));
            }
        }

        var g = new double[Terms];
        var f = new double[Terms];
        (f[0], g[0]) = Math.SinCos(theta);
        for (int n = 0; n + 1 < Terms; n++)
        {
            double slopeG = Mass / HbarV * f[n];
            double slopeF = Mass / HbarV * g[n];
            for (int m = 0; m <= n; m++)
            {
                slopeG += k[m] * f[n - m] - w[m] * g[n - m];
                slopeF += w[m] * f[n - m] - k[m] * g[n - m];
            }

            g[n + 1] = h * slopeG / (n + 1);
            f[n + 1] = h * slopeF / (n + 1);
        }

        var (endG, endF) = (g.Sum(), f.Sum());
        return Math.Atan2(g[0] * endF - f[0] * endG, g[0] * endG + f[0] * endF);
    }

    public override string ToString() =>
        $"R = {Radius}, B = {Field}, M = {Mass}, coupling = {Coupling}, {string.Join(", ", Rings.AsEnumerable())}";
}
