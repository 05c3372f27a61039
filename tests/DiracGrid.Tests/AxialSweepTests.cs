using CsCheck;
using DiracGrid.Applications;

namespace DiracGrid.Tests;

public class AxialSweepTests
{
    private const double Hartree = 27.211386e-6;

    /// <summary>One MeV and one fm in: MeV and fm, eV and nm, atomic units, GeV and fm, and M = ħc = 1.</summary>
    private static readonly (double Energy, double Length)[] Units =
    [
        (1, 1),
        (1e6, 1e-6),
        (1 / Hartree, 1 / 52917.721),
        (1e-3, 1),
        (1 / M, M / HbarC),
    ];

    private static readonly Gen<(double Omega, int Parity)> Blocks = Gen.Select(
        AnyOf(0.5, 0.5, 1.5, 2.5),
        AnyOf(+1, -1)
    );

    private static readonly Gen<Well> Wells = Gen.Select(
        Gen.Int[0, 3],
        Between(30, 80),
        Between(2, 4),
        AnyOf(0.0, 0.5, 1.0),
        (shape, depth, size, scalarShare) => new Well(shape, depth, size, scalarShare)
    );

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_Gaussian_well_is_solved_close_to_threshold_in_any_units() => Assert.All(Units, units =>
        {
            var levels = new Well(0, 60, 3, 0).In(units).Levels(0.5, +1, -0.01 * units.Energy, 1e-4 * units.Energy);
            var deepest = levels.Select(level => level.Energy / units.Energy).Where(energy => energy < -2);
            AssertClose([-29.27670, -3.13607], deepest, 1e-4);
            Assert.Equal(2, levels.Count);
        });

    /// <summary>
    /// A heavier particle in a shallower well has the same waves, and a far larger mass beside its levels.
    /// </summary>
    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Round_wells_have_the_spherical_levels_within_their_estimate()
    {
        var cases = Gen.Select(Wells, Blocks, AnyOf(Units), Gen.Int[0, 3], Between(-1.5, 1), Between(-5, -1));
        ForAllLevels(cases, Samples.Count(quick: 3, full: 10), sample =>
        {
            var (shallow, (omega, parity), units, decades, top, digits) = sample;
            var well = shallow with { Heavier = Math.Pow(10, decades) };
            double unit = units.Energy / well.Heavier;
            var (maxEnergy, tolerance) = (-Math.Pow(10, top) * unit, Math.Pow(10, digits) * unit);
            AxialPotential axial = well.In(units);
            double Field(double r) => axial.Sigma(r, 0);
            var sphere = Potential.FromFields(
                axial.Particle,
                r => well.ScalarShare * Field(r),
                r => (1 - well.ScalarShare) * Field(r)
            );
            var exact =
                from kappa in Enumerable.Range(-9, 19)
                where Math.Abs(kappa) > omega && Math.Pow(-1, kappa > 0 ? kappa : kappa + 1) == parity
                from state in Dirac.BoundStates(sphere, kappa, tolerance: 1e-8 * unit)
                where state.Energy < maxEnergy
                select state.Energy;
            return AssertBounded(exact.Order(), axial.Levels(omega, parity, maxEnergy, tolerance), tolerance);
        });
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Deformed_wells_are_within_their_estimate_of_a_tighter_run_in_other_units()
    {
        var cases = Gen.Select(Wells, Blocks, AnyOf(Units[1..]), Between(0.7, 1.4), Between(-1, 1.3), Between(-4, -1));
        ForAllLevels(cases, Samples.Count(quick: 2, full: 5), sample =>
        {
            var (round, (omega, parity), units, stretch, top, digits) = sample;
            var well = round with { Stretch = stretch };
            var (maxEnergy, tolerance) = (-Math.Pow(10, top), Math.Pow(10, digits) * units.Energy);
            var levels = well.In(units).Levels(omega, parity, maxEnergy * units.Energy, tolerance);
            var tight = well.In(Units[0]).Levels(omega, parity, maxEnergy, 1e-6);
            return AssertBounded(tight.Select(level => level.Energy * units.Energy), levels, tolerance);
        });
    }

    /// <summary>A light nucleus has the strongest cusp at its centre, and so the slowest convergence.</summary>
    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Light_nuclei_are_within_their_estimate_of_a_tighter_run()
    {
        var nucleons = AnyOf(Nucleon.Neutron, Nucleon.Proton);
        var cases = Gen.Select(Gen.Int[3, 12], nucleons, Between(-0.4, 0.6), AnyOf(+1, -1), Between(-25, -3));
        ForAllLevels(cases, Samples.Count(quick: 2, full: 4), sample =>
        {
            var (z, nucleon, beta, parity, maxEnergy) = sample;
            var potential = AxialPotential.KoepfRing(new Nucleus(z, 2 * z), nucleon, beta);
            var tight = potential.Levels(0.5, parity, maxEnergy, 5e-6);
            return AssertBounded(tight.Select(level => level.Energy), potential.Levels(0.5, parity, maxEnergy), 1e-4);
        });
    }

    [Fact]
    public void Two_errors_that_cancel_for_one_refinement_are_still_bounded()
    {
        // The true level is 0, and the last two matrices agree exactly.
        const double Fast = 0.23;
        const double Slow = 0.69;
        static double[] Level(int k) => [Math.Pow(Slow, k) / (1 - Slow) - Math.Pow(Fast, k) / (1 - Fast)];
        Assert.Equal(Level(0)[0], Level(1)[0], 1e-14);
        Assert.InRange(AxialError.Bound(Level(-1), Level(0), Level(1), Fast), Level(1)[0], 3 * Level(1)[0]);
        Assert.Equal(double.PositiveInfinity, AxialError.Bound([], [1], [1], Fast));
    }

    [Fact]
    public void A_tolerance_wider_than_the_well_does_not_mix_its_levels()
    {
        var levels = new Well(0, 60, 3, 0).In(Units[0]).Levels(0.5, +1, -2, tolerance: 1e4);
        AssertClose([-29.27670, -3.13607], levels.Select(level => level.Energy), 1e-3);
    }

    private static Gen<T> AnyOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static int AssertBounded(IEnumerable<double> exact, IReadOnlyList<AxialLevel> levels, double tolerance)
    {
        double[] expected = [.. exact];
        Assert.Equal(expected.Length, levels.Count);
        foreach (var (energy, level) in expected.Zip(levels))
            Assert.InRange(level.ErrorEstimate, Math.Abs(level.Energy - energy), tolerance);
        return levels.Count;
    }

    /// <summary>
    /// A Gaussian, a Fermi function, a sech² or a hollow shell, in MeV and fm, stretched along the axis.
    /// </summary>
    private sealed record Well(
        int Shape,
        double Depth,
        double Size,
        double ScalarShare,
        double Stretch = 1,
        double Heavier = 1
    )
    {
        public AxialPotential In((double Energy, double Length) units)
        {
            double Field(double r, double theta)
            {
                double x = r / units.Length / Size * double.Hypot(Math.Sin(theta), Math.Cos(theta) / Stretch);
                double profile = Shape switch
                {
                    0 => Math.Exp(-x * x),
                    1 => Fermi(x, 1, 0.2),
                    2 => Math.Pow(Math.Cosh(x), -2),
                    _ => Math.E * x * x * Math.Exp(-x * x),
                };
                return -Depth / Heavier * units.Energy * profile;
            }

            var particle = new Particle(Heavier * M * units.Energy, HbarC * units.Energy * units.Length);
            return AxialPotential.FromFields(
                particle,
                (r, theta) => ScalarShare * Field(r, theta),
                (r, theta) => (1 - ScalarShare) * Field(r, theta)
            );
        }
    }
}
