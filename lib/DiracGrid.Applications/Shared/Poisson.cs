namespace DiracGrid.Applications;

/// <summary>Solves (−∇² + m²)φ = source for a spherical φ, which for u = rφ is −u″ + m²u = r·source.</summary>
/// <remarks>
/// −d²/dr² is DᵀD, with D the staggered derivative. u is odd at the origin and constant past the last node, where a
/// Coulomb field has u = its charge and a meson field has died out. The unknowns are u√step, which keeps the matrix symmetric.
/// </remarks>
internal sealed class Poisson
{
    private readonly Nodes _nodes;
    private readonly BandLu<double> _factors;
    private readonly double[] _scale;
    private double _massSquared = double.NaN;

    public Poisson(Nodes nodes)
    {
        int n = nodes.Count, b = Nodes.Order - 1;
        var stencil = Nodes.Scheme.StencilFor(-1);
        var band = new double[n * (2 * b + 1)];
        double[] roots = Array.ConvertAll(nodes.Step, Math.Sqrt), row = new double[Nodes.Order];
        for (int f = 1; f <= n; f++)
        {
            // One row of D, from the first node of G that it touches.
            int first = Math.Max(1, f + stencil.First), last = Math.Min(n, f + stencil.Last);
            Array.Clear(row);
            for (int w = 0; w < Nodes.Order; w++)
            {
                int g = f + stencil.First + w, node = Math.Min(Math.Abs(g), n);
                if (g != 0) row[node - first] += Math.Sign(g) * stencil.Slope[w] / roots[node - 1];
            }

            for (int i = first; i <= last; i++)
            {
                var part = band.AsSpan(BandMatrix.Position(b, i - 1, first - 1), last - first + 1);
                Vectors.Add(part, row[i - first] / nodes.Mesh.Step[2 * f - 1], row);
            }
        }

        (_nodes, _factors) = (nodes, new(new BandMatrix(n, b, band, isSymmetric: true)));
        _scale = Vectors.Of(n, i => nodes.Radius[i] * roots[i]);
    }

    public double[] Solve(double massSquared, Func<int, double> source)
    {
        if (massSquared != _massSquared) _factors.Factor(-(_massSquared = massSquared));
        double[] field = Vectors.Of(_nodes.Count, i => _scale[i] * source(i));
        _factors.Solve(field);
        for (int i = 0; i < field.Length; i++) field[i] /= _scale[i];
        return field;
    }
}
