using System.Collections.Concurrent;

namespace DiracGrid.Tests;

/// <summary>The number of levels in ordinary wells, against a Sturm count that shares no code with the library.</summary>
public class SturmCountTests(ITestOutputHelper output)
{
    private const double Tolerance = 1e-6;

    /// <summary>A level closer to threshold than this share of the well's depth may be counted or not.</summary>
    private const double AtThreshold = 1e-9;

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void No_level_of_a_random_well_is_lost_or_invented()
    {
        var faults = new ConcurrentBag<string>();
        long levels = 0;
        int wells = Samples.Count(quick: 200, full: 2000);
        Parallel.For(0, wells, seed =>
        {
            var well = Well.Draw(seed);
            try
            {
                double[] energies = Dirac.BoundStates(well.ToPotential(), well.Kappa, Tolerance).Energies();
                Interlocked.Add(ref levels, energies.Length);
                if (!AreAllTheLevels(well, energies, Refinements(well)))
                    faults.Add($"wrong: seed {seed}, {well} gave {string.Join(", ", energies)}");
            }
            catch (Exception refusal) when (refusal is ArgumentException or ConvergenceException)
            {
                faults.Add($"refused: seed {seed}, {well}: {refusal.Message}");
            }
        });

        output.WriteLine($"{wells} wells, {levels} levels, {faults.Count} wrong or refused");
        Assert.True(faults.IsEmpty, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(20))}");
        Assert.True(levels > wells);
    }

    [Fact]
    public void The_comparison_notices_a_list_with_too_few_or_too_many_levels()
    {
        var well = new Well(Particle.Electron, Scalar: 0, Vector: -1, Radius: 14, Skin: 1.5, Kappa: 2);
        double[] energies = Dirac.BoundStates(well.ToPotential(), 2).Energies();
        Tridiagonal[] matrices = [.. Refinements(well)];
        bool Accepts(double[] levels) => AreAllTheLevels(well, levels, matrices);
        Assert.True(Accepts(energies));
        Assert.False(Accepts(energies[..^2]));
        Assert.False(Accepts([.. energies[..2], .. energies[3..], -1e-3]));
        Assert.False(Accepts([.. energies, -1e-3]));
    }

    private static IEnumerable<Tridiagonal> Refinements(Well well)
    {
        for (double step = 0.3; step > 1e-4; step /= 6)
            yield return new Tridiagonal(well, step);
    }

    /// <summary>Whether the count is right between each two levels and at threshold, on a grid fine enough.</summary>
    private static bool AreAllTheLevels(Well well, double[] energies, IEnumerable<Tridiagonal> matrices)
    {
        double weakest = AtThreshold * well.Depth;
        foreach (Tridiagonal matrix in matrices)
        {
            bool separatesThem = Enumerable
                .Range(1, Math.Max(0, energies.Length - 1))
                .All(n => matrix.LevelsBelow((energies[n - 1] + energies[n]) / 2) == n);
            bool hasAsMany =
                matrix.LevelsBelow(-weakest) <= energies.Length && energies.Length <= matrix.LevelsBelow(0);
            if (separatesThem && hasAsMany)
                return true;
        }

        return false;
    }

    /// <summary>Woods–Saxon fields with these values in the middle.</summary>
    private sealed record Well(Particle Particle, double Scalar, double Vector, double Radius, double Skin, int Kappa)
    {
        public double Depth => -(Scalar + Vector);

        public static Well Draw(int seed)
        {
            var random = new Random(seed);
            double Even(double low, double high) => low + (high - low) * random.NextDouble();
            int kappa = random.Next(1, 6) * (random.Next(2) == 0 ? -1 : 1);
            double scalar = Even(-450, -100);
            return random.Next(4) switch
            {
                0 => new(Particle.Electron, 0, Even(-2, -0.05), Even(2, 16), Even(0.2, 2), kappa),
                1 => new(Particle.Nucleon, 0, Even(-160, -10), Even(2, 9), Even(0.3, 1.2), kappa),
                2 => new(Particle.Nucleon, scalar, -scalar - Even(20, 95), Even(2, 9), Even(0.3, 1.2), kappa),
                _ => new(new Particle(1, 1), Even(-0.5, 0.1), Even(-1.2, -0.15), Even(1, 12), Even(0.05, 1.5), kappa),
            };
        }

        public double Shape(double r) => Fermi(r, Radius, Skin);

        public Potential ToPotential() =>
            Potential.FromFields(Particle, r => Scalar * Shape(r), r => Vector * Shape(r));
    }

    /// <summary>The paper's SGM3 on the grid r = R sinh x, out to 10⁵R, with G = 0 at both ends.</summary>
    private sealed class Tridiagonal
    {
        private readonly List<double> _diagonal = [];
        private readonly List<double> _coupling = [];

        /// <param name="well">The well.</param>
        /// <param name="radians">How far the fastest wave turns in one step.</param>
        public Tridiagonal(Well well, double radians)
        {
            var (mass, hbarC) = well.Particle;
            double waveNumber = Math.Sqrt(well.Depth * (2 * mass + Math.Abs(well.Vector - well.Scalar))) / hbarC;
            double dx = radians / (well.Radius * (waveNumber + 1 / well.Skin) + 2 * Math.Abs(well.Kappa));
            int rows = 2 * (int)(Math.Asinh(1e5) / dx) + 1;
            double lastR = 0;
            double lastH = 0;
            for (int row = 0; row < rows; row++)
            {
                // The rows are F, G, F, …, F, half a step apart.
                bool isF = row % 2 == 0;
                double r = well.Radius * Math.Sinh((row + 1) * dx / 2);
                double h = double.Hypot(well.Radius, r) * dx;
                double shape = well.Shape(r);
                _diagonal.Add(isF ? (well.Vector - well.Scalar) * shape - 2 * mass : -well.Depth * shape);

                double slope = isF ? -1 : 1;
                double centrifugal = isF ? well.Kappa * h / r : well.Kappa * lastH / lastR;
                _coupling.Add(row == 0 ? 0 : hbarC * (slope + centrifugal / 2) / Math.Sqrt(h * lastH));
                lastR = r;
                lastH = h;
            }
        }

        /// <summary>The negative pivots of H − E, minus one state of the sea for each node of F.</summary>
        public int LevelsBelow(double energy)
        {
            int negative = 0;
            double pivot = 1;
            for (int row = 0; row < _diagonal.Count; row++)
            {
                pivot = _diagonal[row] - energy - _coupling[row] * _coupling[row] / pivot;
                if (pivot < 0)
                    negative++;
            }

            return negative - (_diagonal.Count + 1) / 2;
        }
    }
}
