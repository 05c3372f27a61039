using DiracGrid.Notebooks;

namespace DiracGrid.Tests;

public class PaperTests
{
    public static TheoryData<string, int> Matrices =>
        [.. Rows("reference/schemes.csv").Select(row => (row[1], (int)Number(row[2]))).Distinct()];

    [Theory]
    [MemberData(nameof(Matrices))]
    public void Each_matrix_has_the_reference_eigenvalues_and_no_other(string scheme, int kappa)
    {
        var rows = Rows("reference/schemes.csv").Where(row => row[1] == scheme && Number(row[2]) == kappa);
        var states = Dirac.BoundStates(Sn132, kappa, SchemeNamed(scheme), PaperGrid);
        AssertClose(rows.Select(row => Number(row[5])), states.Energies(), 1e-7);
    }

    [Fact]
    public void Table_II_is_reproduced_to_a_keV()
    {
        Scheme[] columns =
        [
            Scheme.Sgm3,
            Scheme.NonHermitianSgm3,
            Scheme.Adf3,
            Scheme.Sgm5,
            Scheme.NonHermitianSgm5,
            Scheme.Adf5,
        ];
        Assert.Equal(6, Rows("table2.csv").Length);
        foreach (var row in Rows("table2.csv"))
        {
            int kappa = (int)Number(row[0]);
            double Energy(Scheme scheme) =>
                Dirac.BoundStates(Sn132, kappa, scheme, PaperGrid).Single(state => state.Label == row[1]).Energy;
            AssertClose(row[2..].Select(Number), columns.Select(Energy), 0.001);
        }
    }

    [Fact]
    public void The_blocks_are_the_papers()
    {
        const int Kappa = 2;
        var h = Hamiltonian.Build(Sn132, Kappa, Scheme.Sgm3, Grid.Uniform(10, 5));
        for (int i = 0; i < 5; i++)
        {
            var expected = new double[5];
            expected[i] = 0.5 + Kappa / (4.0 * i + 2);
            if (i > 0)
                expected[i - 1] = -0.5 + Kappa / (4.0 * i + 2);
            AssertClose(expected, h.B2.Row(i), 1e-14);
            Assert.Equal((2 * i + 2, 2 * i + 1), (h.GNodes[i], h.FNodes[i]));
            Assert.Equal((Sn132.Sigma(2 * i + 2), Sn132.Delta(2 * i + 1)), (h.A[i, i], h.C[i, i]));
        }

        Assert.Equal(h.B2.Transpose(), h.B1);
    }

    [Theory]
    [InlineData("Cdf3", -1, "1s1/2 spurious 2s1/2 spurious 3s1/2 spurious")]
    [InlineData("Cdf3", 1, "spurious 1p1/2 spurious 2p1/2 spurious 3p1/2")]
    [InlineData("Cdf5", -1, "1s1/2 spurious 2s1/2 3s1/2")]
    [InlineData("Cdf5", 1, "spurious 1p1/2 2p1/2 spurious 3p1/2")]
    [InlineData("Adf3", 2, "spurious 1d3/2 2d3/2")]
    [InlineData("Adf5", 4, "spurious 1g7/2")]
    [InlineData("Adf5", 6, "spurious")]
    [InlineData("Sgm3", -5, "1g9/2 spurious")]
    [InlineData("Sgm3", -6, "1h11/2 spurious")]
    public void Ghosts_are_flagged_and_do_not_shift_the_labels(string scheme, int kappa, string labels)
    {
        var states = Dirac.BoundStates(Sn132, kappa, SchemeNamed(scheme), PaperGrid);
        Assert.Equal(labels, string.Join(' ', states.Select(state => state.Label)));
    }

    [Theory]
    [InlineData("16O")]
    [InlineData("48Ca")]
    [InlineData("132Sn")]
    [InlineData("208Pb")]
    public void Every_scheme_flags_just_the_states_that_shooting_lacks(string nucleus)
    {
        var well = Nuclear(nucleus);
        int compared = 0;
        foreach (int kappa in Enumerable.Range(-8, 17).Where(k => k != 0))
        {
            var truth = Shooting.BoundStates(well, kappa);
            foreach (var scheme in PaperSchemes)
            {
                var real = Dirac.BoundStates(well, kappa, scheme, PaperGrid).Where(state => !state.IsSpurious).ToList();
                Assert.True(
                    truth.Select(state => state.Label).SequenceEqual(real.Select(state => state.Label)),
                    $"{scheme}: {string.Join(", ", real)} but {string.Join(", ", truth)}"
                );
                compared += CountClose(truth.Energies(), real.Energies(), 0.2);
            }
        }

        Assert.NotEqual(0, compared);
    }

    [Fact]
    public void The_wall_decides_the_3p_level()
    {
        Assert.Equal(-0.25932, Shooting.BoundStates(Sn132, 1, OuterBoundary.WallOnG(20))[2].Energy, 5e-6);
        Assert.Equal(-0.30425, Shooting.BoundStates(Sn132, 1, OuterBoundary.WallOnF(20))[2].Energy, 5e-6);
        Assert.Equal(-0.292126834, Shooting.BoundStates(Sn132, 1)[2].Energy, 1e-8);
    }

    [Fact]
    public void The_direction_rule_removes_the_ADF_ghost_and_leaves_Table_II()
    {
        var ruled = Scheme.Adf5.WithDirection(AdfDirection.BySignOfKappa);
        Assert.Equal(-63.30, Dirac.BoundStates(Sn132, 2, Scheme.Adf5, PaperGrid)[0].Energy, 0.01);
        Assert.Equal(["1d3/2", "2d3/2"], Dirac.BoundStates(Sn132, 2, ruled, PaperGrid).Select(state => state.Label));
        Assert.All([-1, 1], kappa =>
            Assert.Equal(
                Dirac.BoundStates(Sn132, kappa, Scheme.Adf5, PaperGrid).Energies(),
                Dirac.BoundStates(Sn132, kappa, ruled, PaperGrid).Energies()
            )
        );
    }

    [Fact]
    public void The_Wilson_term_removes_the_ghosts_at_a_first_order_price()
    {
        double Error(int points)
        {
            var states = Dirac.BoundStates(Sn132, -1, Scheme.Cdf5.WithWilson(0.1), Grid.Uniform(20, points));
            Assert.Equal(["1s1/2", "2s1/2", "3s1/2"], states.Select(state => state.Label));
            return states[0].Energy + 55.005258778;
        }

        Assert.Equal(2, Error(500) / Error(1000), 0.05);
        Assert.Equal(1, Error(1000) / Error(250_000) / 250, 0.02);
    }

    [Theory]
    [MemberData(nameof(Matrices))]
    public void States_are_normalised_and_follow_shooting(string scheme, int kappa)
    {
        var state = Dirac
            .BoundStates(Sn132, kappa, SchemeNamed(scheme), PaperGrid)
            .Where(s => !s.IsSpurious)
            .ElementAt(1);
        var exact = Shooting.BoundStates(Sn132, kappa)[1];
        Assert.Equal(1, Simpson(r => state.G(r) * state.G(r) + state.F(r) * state.F(r), 0, 20), 1e-4);
        Assert.All([0.51, 2.0, 4.33, 7.9], r => AssertClose([exact.G(r), exact.F(r)], [state.G(r), state.F(r)], 3e-3));
        Assert.Equal(0, state.G(20.1));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    public void The_staggered_scheme_has_its_order_on_both_grids(int order)
    {
        double Error(Grid grid) => Dirac.BoundStates(Sn132, -3, Scheme.Staggered(order), grid)[1].Energy + 11.745903977;
        Assert.Equal(order, Math.Log2(Error(Grid.Uniform(24, 70)) / Error(Grid.Uniform(24, 140))), 0.3);
        Assert.Equal(order, Math.Log2(Error(Grid.Mapped(30, 45, 5)) / Error(Grid.Mapped(30, 90, 5))), 0.3);
    }

    [Theory]
    [InlineData("Sgm3")]
    [InlineData("Cdf3")]
    [Trait("Speed", "Slow")]
    public void A_million_points_reach_the_levels_of_the_continuum(string scheme) =>
        AssertClose(
            [-55.005258778, -33.929531829, -9.210606474],
            Dirac.BoundStates(Sn132, -1, SchemeNamed(scheme), Grid.Uniform(30, 1_000_000)).Physical().Energies(),
            1e-7
        );
}
