using CsCheck;
using DiracGrid.Applications;

namespace DiracGrid.Tests;

public class DotDetailTests
{
    private const double HbarV = SeriesDot.HbarV;

    [Fact]
    public void A_thin_ring_is_seen()
    {
        var dot = new QuantumDot(1000, HbarV) { Potential = r => Math.Abs(r - 911) < 1 ? 300 : 0 };
        Assert.Equal(1.695574, Assert.Single(dot.Levels(0.5, 0, 2)).Energy, 1e-6);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Detail_as_narrow_as_promised_is_found_anywhere() =>
        Sweep(
            Samples.Count(quick: 8, full: 30),
            (radius, share) => radius / 2000 * (1 + 9 * Math.Pow(share, 4)),
            declare: false
        );

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Narrower_detail_is_found_where_it_is_declared() =>
        Sweep(
            Samples.Count(quick: 5, full: 15),
            (radius, share) => radius / 2000 * Math.Pow(1e-4, share),
            declare: true
        );

    [Fact]
    [Trait("Speed", "Slow")]
    public void Many_rings_are_all_resolved()
    {
        var dot = new SeriesDot(100, 0, 0, 0, [.. Enumerable.Range(1, 12).Select(i => new Ring(7.7 * i, 0.05, 200))]);
        Assert.NotEqual(0, dot.Check(dot.Dot.Levels(0.5, 0, 40), 0.5, 0, 40, 1e-6));
    }

    [Fact]
    public void A_fast_wave_feels_a_step_at_the_centre_of_a_large_dot()
    {
        var dot = new SeriesDot(1000, 0, 0, 0, new Ring(0, 0.04, 250));
        Assert.NotEqual(0, dot.Check(dot.Dot.Levels(0.5, 290, 296), 0.5, 290, 296, 1e-6));
    }

    /// <summary>The first grid has the right number of levels, but misses this tolerance ninefold.</summary>
    [Fact]
    public void A_grid_whose_levels_the_count_does_not_confirm_is_refined()
    {
        var dot = new SeriesDot(50, 0, 0, 0);
        Assert.NotEqual(0, dot.Check(dot.Dot.Levels(0.5, -400, 400, 1e-9), 0.5, -400, 400, 1e-9));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void The_error_estimate_is_a_bound_at_any_tolerance()
    {
        var dots = Gen.Select(Between(1, 2.7), Between(-1, 1), Between(-1, 1), Between(-1, 1), Between(-1, 1));
        var calls = Gen.Select(Gen.OneOf(Gen.Int[-2, 1], Gen.Int[-40, 39]), Between(-60, 40), Between(-9, -1));
        ForAllLevels(Gen.Select(dots, calls), Samples.Count(quick: 15, full: 60), sample =>
        {
            var ((decades, flux, mass, centre, bump), (whole, bottom, digits)) = sample;
            double radius = Math.Pow(10, decades);
            double unit = HbarV / radius;
            double coupling = Math.Abs(centre) < 0.48 ? centre : 0;
            var hill = new Ring(Math.Abs(centre) * radius, radius / 4, 30 * bump * unit, IsSmooth: true);
            var dot = new SeriesDot(radius, 300 * Math.Pow(flux, 3) * unit / radius, 20 * mass * unit, coupling, hill);
            var (j, lower, upper, tolerance) = (whole + 0.5, bottom * unit, (bottom + 20) * unit, Math.Pow(10, digits));
            return dot.Check(dot.Dot.Levels(j, lower, upper, tolerance), j, lower, upper, tolerance);
        });
    }

    [Fact]
    public void A_tolerance_below_the_rounding_of_the_energy_is_refused()
    {
        // Doubles near 1e9 are 1.2e-7 apart.
        var dot = new QuantumDot(30, HbarV) { Potential = _ => 1e9 };
        Assert.Throws<ConvergenceException>(() => dot.Levels(0.5, 1e9, 1e9 + 100, tolerance: 3e-7));
    }

    [Fact]
    public void Declared_radii_are_checked_and_copied()
    {
        var dot = new QuantumDot(30, HbarV);
        Assert.All([0, -1, 31, double.NaN], r =>
            Assert.Contains(
                "DetailRadii",
                Assert.ThrowsAny<ArgumentException>(() => dot with { DetailRadii = [r] }).Message
            )
        );
        Assert.Throws<ArgumentNullException>(() => dot with { DetailRadii = null });

        double[] radii = [10];
        dot = dot with { DetailRadii = radii };
        radii[0] = 20;
        Assert.Equal([10.0], dot.DetailRadii);
    }

    /// <summary>
    /// One to three rings or bumps, crowded towards the centre and the edge, in dots of 10 to 1000 nm.
    /// </summary>
    private static void Sweep(int samples, Func<double, double, double> width, bool declare)
    {
        var rings = Gen.Select(Between(0, Math.PI), Between(0, 1), Between(-140, 140), Gen.Bool).Array[1, 3];
        var cases = Gen.Select(Between(1, 3), Between(-1, 1), Between(-1, 1), Gen.Int[-4, 3], Between(-3, 3), rings);
        ForAllLevels(cases, samples, sample =>
        {
            var (decades, flux, mass, whole, digits, shapes) = sample;
            double radius = Math.Pow(10, decades);
            double unit = HbarV / radius;
            Ring RingOf((double Angle, double Share, double Height, bool IsSmooth) x) =>
                new(radius * (1.001 - Math.Cos(x.Angle)) / 2.002, width(radius, x.Share), x.Height * unit, x.IsSmooth);
            double field = 100 * Math.Pow(flux, 3) * unit / radius;
            var dot = new SeriesDot(radius, field, 5 * mass * unit, 0, Array.ConvertAll(shapes, RingOf));

            // The middle of one ring is declared, and the outer edge of the next.
            var radii = dot.Rings.Select((ring, i) => Math.Min(radius, ring.Middle + i % 2 * ring.Half));
            var (j, tolerance) = (whole + 0.5, 1e-6 * Math.Pow(10, Math.Truncate(digits / 2)));
            var levels = (dot.Dot with { DetailRadii = declare ? [.. radii] : [] }).Levels(
                j,
                -12 * unit,
                12 * unit,
                tolerance
            );
            return dot.Check(levels, j, -12 * unit, 12 * unit, tolerance);
        });
    }
}
