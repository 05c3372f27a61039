namespace DiracGrid.Tests;

public class OwnSchemeTests
{
    private static readonly Dictionary<string, Scheme> Mine = new()
    {
        ["Sgm3"] = Scheme.FromStencil("mine", offsets: [-0.5, 0.5], slope: [-1, 1], value: [0.5, 0.5]),
        ["Sgm5"] = Scheme.FromStencil(
            "mine",
            [1.5, -1.5, -0.5, 0.5],
            [-1.0 / 24, 1.0 / 24, -27.0 / 24, 27.0 / 24],
            [0, 0, 0.5, 0.5]
        ),
        ["Cdf3"] = Scheme.FromStencil("mine", [-1, 0, 1], [-0.5, 0, 0.5], [0, 1, 0]),
        ["Cdf5"] = Scheme.FromStencil(
            "mine",
            [-2, -1, 0, 1, 2],
            [1.0 / 12, -8.0 / 12, 0, 8.0 / 12, -1.0 / 12],
            [0, 0, 1, 0, 0]
        ),
    };

    [Fact]
    public void The_papers_weights_give_the_reference_rows()
    {
        var matrices = Rows("reference/schemes.csv")
            .Where(row => Mine.ContainsKey(row[1]))
            .GroupBy(row => string.Join(',', row[..5]))
            .ToList();
        Assert.Equal(Mine.Count, matrices.DistinctBy(rows => rows.First()[1]).Count());
        AssertEach(matrices, rows =>
        {
            string[] row = rows.First();
            var states = Dirac.BoundStates(
                Nuclear(row[0]),
                (int)Number(row[2]),
                Mine[row[1]],
                Grid.Uniform(Number(row[3]), (int)Number(row[4]))
            );
            AssertClose(rows.Select(level => Number(level[5])), states.Energies(), 1e-7);
        });
    }

    [Fact]
    public void A_stencil_with_gaps_or_on_one_side_stands_where_its_offsets_say()
    {
        var h = Hamiltonian.Build(
            Sn132,
            2,
            Scheme.FromStencil("far", [0.5, 2.5], [-0.5, 0.5], [1.25, -0.25]),
            Grid.Uniform(8, 8)
        );
        AssertClose([0, 0, -0.5 + 1.25 * 2 / 2.5, 0, 0.5 - 0.25 * 2 / 2.5, 0, 0, 0], h.B2.Row(2), 1e-14);
        Assert.Equal(h.B2.Transpose(), h.B1);
    }

    [Theory]
    [InlineData("mixes whole and half", new[] { 0, 0.5 }, new[] { -2.0, 2 }, new[] { 1.0, 0 })]
    [InlineData("whole or half", new[] { -0.25, 0.75 }, new[] { -1.0, 1 }, new[] { 1.0, 0 })]
    [InlineData("twice", new[] { 0, 1, 1.0 }, new[] { -1, 0.5, 0.5 }, new[] { 1.0, 0, 0 })]
    [InlineData("gives a constant the slope 2", new[] { -0.5, 0.5 }, new[] { 1.0, 1 }, new[] { 0.5, 0.5 })]
    [InlineData("gives G = r the slope -1", new[] { -0.5, 0.5 }, new[] { 1.0, -1 }, new[] { 0.5, 0.5 })]
    [InlineData("slope NaN", new[] { -0.5, 0.5 }, new[] { double.NaN, 1 }, new[] { 0.5, 0.5 })]
    [InlineData("add up to 2", new[] { -0.5, 0.5 }, new[] { -1.0, 1 }, new[] { 1.0, 1 })]
    [InlineData("one weight for each", new[] { -0.5, 0.5 }, new[] { -1.0, 1 }, new[] { 1.0 })]
    [InlineData("at least two", new double[0], new double[0], new double[0])]
    public void A_bad_stencil_is_refused_with_the_reason(
        string reason,
        double[] offsets,
        double[] slope,
        double[] value
    )
    {
        var refusal = Assert.ThrowsAny<ArgumentException>(() => Scheme.FromStencil("bad", offsets, slope, value));
        Assert.Contains(reason, refusal.Message);
    }
}
