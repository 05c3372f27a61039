namespace DiracGrid.Tests;

public class WideBandTests
{
    /// <summary>Ones beside a diagonal of zeros. Its first pivot is −σ.</summary>
    private static BandMatrix Chain(int size) => BandMatrix.Create(size, 1, (i, j) => i == j ? 0 : 1);

    private static double Exact(int size, int k) => -2 * Math.Cos(k * Math.PI / (size + 1));

    [Fact]
    public void A_small_pivot_is_refused_only_if_it_makes_the_factors_grow()
    {
        Assert.False(new WideFactors(Chain(40)).TryFactor(1e-12, out _));

        double[] diagonal = [1e-12, -1e-12, 1];
        var graded = BandMatrix.Create(3, 1, (i, j) => i == j ? diagonal[i] : 1e-13);
        Assert.True(new WideFactors(graded).TryFactor(0, out int below));
        Assert.Equal(1, below);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-11)]
    public void A_window_may_end_where_a_pivot_vanishes(double accuracy)
    {
        var pairs = new LanczosSearch(Chain(200), accuracy).Between(new SturmCount(Exact(200, 90) + 1e-3, 90), 0);
        AssertClose(Enumerable.Range(91, 10).Select(k => Exact(200, k)), pairs.Select(pair => pair.Value), accuracy);
    }

    [Fact]
    public void A_window_may_end_on_an_eigenvalue() => Assert.All(Enumerable.Range(1, 40), k =>
        {
            var pairs = new LanczosSearch(Chain(200), 1e-9).Between(new SturmCount(-2, 0), Exact(200, k));
            Assert.InRange(pairs.Count, k - 1, k);
            CountClose(
                Enumerable.Range(1, pairs.Count).Select(i => Exact(200, i)),
                pairs.Select(pair => pair.Value),
                1e-9
            );
        });
}
