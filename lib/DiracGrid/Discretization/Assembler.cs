using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>Writes any scheme's matrix, with the unknowns in the order F₁, G₁, F₂, G₂, … that makes it banded.</summary>
/// <remarks>The unknowns are G and F times the root of the local step. That keeps the matrix symmetric on a mapped grid.</remarks>
internal static class Assembler
{
    public static int RowOfF(int i) => 2 * i - 2;

    public static int RowOfG(int i) => 2 * i - 1;

    /// <summary>The entry of the mesh at which a row's unknown lives.</summary>
    public static int HalfStep(Scheme scheme, int row) => scheme.IsStaggered ? row + 1 : (row | 1) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BandMatrix Assemble(Potential potential, int kappa, Scheme scheme, Mesh mesh)
    {
        var (r, step) = (mesh.Radius, mesh.Step);
        var (hbarC, stencil) = (potential.Particle.HbarC, scheme.StencilFor(kappa));
        int n = r.Length / 2, size = scheme.Folds ? 2 * n - 1 : 2 * n;
        int b = Math.Max(Math.Abs(2 * stencil.First + 1), Math.Abs(2 * stencil.Last + 1));
        var band = new double[size * (2 * b + 1)];

        // The diagonal, and for each row (κħc/r + U)·step and 1/√step.
        var rows = new (double Centrifugal, double Scale)[size];
        for (int row = 0; row < size; row++)
        {
            int k = HalfStep(scheme, row);
            var fields = potential.At(r[k]);
            band[BandMatrix.Position(b, row, row)] = row % 2 == 1 ? fields.Sum : fields.Difference - 2 * potential.Particle.Mass;
            rows[row] = ((kappa * hbarC / r[k] + fields.Tensor) * step[k], 1 / Math.Sqrt(step[k]));
        }

        double parity = AngularMomentum.Orbital(kappa) % 2 == 0 ? -1 : 1;
        for (int i = 1; i <= n; i++)
        {
            for (int w = 0; w < stencil.Slope.Length; w++)
            {
                // G(−r) = (−1)^(l+1) G(r) at the origin, and G is odd about the wall.
                int j = i + stencil.First + w;
                (j, double sign) = !scheme.Folds ? (j, 1) : j < 0 ? (-j, parity) : j > n ? (2 * n - j, -1) : (j, 1);
                int f = RowOfF(i), g = RowOfG(j);
                if (j < 1 || g >= size) continue;

                double scale = sign * rows[f].Scale * rows[g].Scale, slope = hbarC * stencil.Slope[w];
                band[BandMatrix.Position(b, f, g)] += scale * (slope + stencil.Value[w] * rows[f].Centrifugal);
                band[BandMatrix.Position(b, g, f)] += scale * (slope + stencil.Value[w] * rows[scheme.IsSymmetric ? f : g].Centrifugal);
            }
        }

        // The Wilson term is the second difference (−1, 2, −1), added for G and subtracted for F, like a mass.
        for (int row = 0; scheme.Wilson > 0 && row < size; row++)
        {
            double weight = (row % 2 == 1 ? 0.5 : -0.5) * scheme.Wilson * hbarC * rows[row].Scale;
            band[BandMatrix.Position(b, row, row)] += 2 * weight * rows[row].Scale;
            if (row + 2 < size) band[BandMatrix.Position(b, row, row + 2)] = band[BandMatrix.Position(b, row + 2, row)] = -weight * rows[row + 2].Scale;
        }

        return new BandMatrix(size, b, band, scheme.IsSymmetric);
    }
}
