using System.Numerics;

namespace DiracGrid.Tests;

/// <summary>Integrals and continuum waves against closed forms.</summary>
/// <remarks>
/// For a longer run, DIRACGRID_SAMPLES sets the number of square wells, and DIRACGRID_COULOMB names a folder that
/// make-coulomb-references.py has filled.
/// </remarks>
[Trait("Speed", "Slow")]
public class RandomIntegralTests(ITestOutputHelper output)
{
    [Fact]
    [Trait("Size", "Random")]
    public void Hydrogen_like_ions_have_their_exact_integrals() =>
        Judge(CoulombRows("coulomb-integrals.csv", quick: 16), TryIon);

    [Fact]
    [Trait("Size", "Random")]
    public void Coulomb_waves_are_exact_under_their_barriers() =>
        Judge(CoulombRows("coulomb-waves.csv", quick: 24), TryWave);

    [Fact]
    [Trait("Size", "Random")]
    public void Square_wells_have_their_exact_integrals() =>
        Judge([.. Enumerable.Range(0, Samples.Count(quick: 4, full: 20))], (seed, _) => TrySquareWell(seed));

    /// <summary>The first rows of a file of seeded cases. A folder that was asked for is read in full.</summary>
    private static string[][] CoulombRows(string name, int quick)
    {
        string folder = Environment.GetEnvironmentVariable("DIRACGRID_COULOMB");
        string[][] rows = Rows(Path.Combine(folder ?? "reference", name));
        return folder is null ? [.. rows.Take(Samples.Count(quick, full: rows.Length))] : rows;
    }

    /// <summary>Every fourth is a formula, so that its waves come from a snapshot. So is every one that repels.</summary>
    private static Potential PointCharge(int z, int index) =>
        z < 0 || index % 4 == 0
            ? Potential.FromFields(Particle.Electron, _ => 0, r => -z / r)
            : Coulomb.PointNucleus(z);

    private static string Compare(double exact, double found, double tolerance) =>
        Math.Abs(found - exact) <= tolerance * Math.Abs(exact) ? null : $"{found} for {exact}";

    private static string TryIon(string[] row, int index)
    {
        int Whole(int column) => (int)Number(row[column]);
        Potential ion = PointCharge(Whole(0), index);
        BoundState Level(int n, int kappa) =>
            Dirac.BoundStates(ion, kappa, count: n - (kappa < 0 ? -kappa - 1 : kappa))[^1];

        BoundState first = Level(Whole(1), Whole(2));
        RadialState second =
            Whole(3) > 0 ? Level(Whole(3), Whole(4)) : Dirac.ContinuumState(ion, Whole(4), Number(row[5]));
        int power = Whole(7);
        Func<double, double> Weight(string part) => row[6].Contains(part) ? r => Math.Pow(r, power) : null;

        double tolerance = index % 3 == 0 ? 1e-6 : 1e-3;
        double found = first.Integral(second, tolerance, Weight("gg"), Weight("gf"), Weight("fg"), Weight("ff"));
        return Compare(Number(row[8]), found, tolerance);
    }

    private static string TryWave(string[] row, int index)
    {
        double[] x = Array.ConvertAll(row, Number);
        var state = Dirac.ContinuumState(PointCharge((int)x[0], index), (int)x[1], x[2]);

        // Near underflow a double itself has few digits.
        string Check(double exact, double found) =>
            Math.Abs(found - exact) < 1e-315 ? null : Compare(exact, found, 1e-6);
        return Check(x[4], state.G(x[3])) ?? Check(x[5], state.F(x[3]));
    }

    /// <summary>∫ G₁G₂ cos(qr) dr for s waves with M = ħc = 1, where each G is two exponentials on each side.</summary>
    private static string TrySquareWell(int seed)
    {
        var random = new Random(seed);
        double depth = 0.05 + 0.9 * random.NextDouble();
        double radius = (2.5 + 15 * random.NextDouble()) / Math.Sqrt(depth);
        double q = Math.Pow(10, 4 * random.NextDouble() - 1) / radius;
        var well = Potential.FromFields(new Particle(1, 1), _ => 0, r => r < radius ? -depth : 0);
        var exact = new SquareWell(depth, radius);

        var levels = Dirac.BoundStates(well, -1);
        BoundState first = levels[random.Next(levels.Count)];
        BoundState level = levels[random.Next(levels.Count)];
        double energy = Math.Pow(10, 3 * random.NextDouble() - 2);
        bool isFree = seed % 2 == 0;

        RadialState second = isFree ? Dirac.ContinuumState(well, -1, energy) : level;
        var secondWave = isFree ? exact.Free(energy) : exact.Bound(level.Energy);
        double expected = exact.Integral(exact.Bound(first.Energy), secondWave, q);
        return Compare(expected, first.Integral(second, gg: r => Math.Cos(q * r)), 1e-3);
    }

    /// <summary>None may be wrong. A trial returns its fault, or null.</summary>
    /// <remarks>About one of the ions' integrals in ten cancels past what a double can hold, and is refused.</remarks>
    private void Judge<T>(T[] cases, Func<T, int, string> trial)
    {
        var wrong = new List<string>();
        var refused = new List<string>();
        for (int i = 0; i < cases.Length; i++)
        {
            string name = cases[i] is string[] row ? $"{i}: {string.Join(',', row)}" : $"{i}";
            try
            {
                if (trial(cases[i], i) is { } fault)
                    wrong.Add($"wrong {name}: {fault}");
            }
            catch (ConvergenceException refusal)
            {
                refused.Add($"refused {name}: {refusal.Message}");
            }
        }

        int right = cases.Length - wrong.Count - refused.Count;
        output.WriteLine($"{right} right, {wrong.Count} wrong, {refused.Count} refused");
        output.WriteLine(string.Join('\n', wrong.Concat(refused)));
        Assert.Empty(wrong);
        Assert.InRange(refused.Count, 0, cases.Length / 8);
    }

    /// <summary>G = A sin kr inside, and Re(B e^(λ(r − R))) outside. F = (G′ − G/r)/a, with a = E − V + 2.</summary>
    private sealed record SquareWave(double A, double K, Complex B, Complex Lambda);

    private sealed record SquareWell(double Depth, double Radius)
    {
        public SquareWave Bound(double near)
        {
            double Rate(double e) => Math.Sqrt(-e * (e + 2));
            double Mismatch(double e) => OuterSlope(e) + Rate(e) * Math.Sin(Inner(e) * Radius);
            double energy = Root(Mismatch, near - 2e-6, Math.Min(near + 2e-6, 0));

            // On each side ∫(G² + F²)dr = (1 + b/a)∫G²dr + [GF]/a, by parts, and ∫G²dr is elementary.
            double k = Inner(energy);
            double g = Math.Sin(k * Radius);
            double f = (OuterSlope(energy) - g / Radius) / (energy + 2);
            double a = energy + Depth + 2;
            double inside = (2 - 2 / a) * (Radius / 2 - Math.Sin(2 * k * Radius) / (4 * k)) + g * f / a;
            double outside = (2 - 2 / (energy + 2)) * g * g / (2 * Rate(energy)) - g * f / (energy + 2);
            double factor = 1 / Math.Sqrt(inside + outside);
            return new SquareWave(factor, k, factor * g, -Rate(energy));
        }

        public SquareWave Free(double energy)
        {
            double k = Math.Sqrt(energy * (energy + 2));
            var b = new Complex(Math.Sin(Inner(energy) * Radius), -OuterSlope(energy) / k);
            return new SquareWave(1 / b.Magnitude, Inner(energy), b / b.Magnitude, new Complex(0, k));
        }

        public double Integral(SquareWave bound, SquareWave other, double q)
        {
            double OfCosine(double k) => k == 0 ? Radius : Math.Sin(k * Radius) / k;
            double Half(double p)
            {
                double inside = OfCosine(bound.K - other.K + p) - OfCosine(bound.K + other.K + p);
                Complex wave = Complex.FromPolarCoordinates(1, p * Radius);
                Complex outside = -bound.B * other.B * wave / (bound.Lambda + other.Lambda + new Complex(0, p));
                return bound.A * other.A * inside / 2 + outside.Real;
            }

            return (Half(q) + Half(-q)) / 2;
        }

        private double Inner(double energy) => Math.Sqrt((energy + Depth) * (energy + Depth + 2));

        /// <summary>G′ just outside for A = 1, from the continuity of G and F.</summary>
        private double OuterSlope(double energy)
        {
            double k = Inner(energy);
            double gOverR = Math.Sin(k * Radius) / Radius;
            double f = (k * Math.Cos(k * Radius) - gOverR) / (energy + Depth + 2);
            return (energy + 2) * f + gOverR;
        }
    }
}
