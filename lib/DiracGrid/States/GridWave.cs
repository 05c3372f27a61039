namespace DiracGrid;

/// <summary>An eigenvector as a function of r: its own values at the nodes, and a polynomial between them.</summary>
/// <remarks>This is what the paper's Fig. 2 plots.</remarks>
internal sealed class GridWave : IWave
{
    /// <summary>
    /// For high l the first few values are noise, so signs are read only above this share of the peak.
    /// </summary>
    private const double Visible = 1e-3;

    private readonly Hamiltonian _hamiltonian;
    private readonly double[] _vector;
    private readonly double _peak;

    public GridWave(Hamiltonian hamiltonian, double[] vector)
    {
        _hamiltonian = hamiltonian;
        _vector = vector;

        double norm = 0;
        for (int row = 0; row < vector.Length; row++)
        {
            _peak = Math.Max(_peak, Math.Abs(hamiltonian.ValueOf(vector, row)));
            norm += Probability(row);
        }

        int firstSign = 0;
        int lastSign = 0;
        for (int row = Hamiltonian.Large; row < vector.Length; row += 2)
        {
            if (!IsAbove(row, Visible))
                continue;
            int sign = Math.Sign(vector[row]);
            if (firstSign == 0)
                firstSign = sign;
            if (sign == -lastSign)
                VisibleZeros++;
            lastSign = sign;
        }

        Factor = (firstSign < 0 ? -1 : 1) / Math.Sqrt(norm);
    }

    /// <summary>How often G changes sign between lobes that are large enough to see.</summary>
    public int VisibleZeros { get; }

    /// <summary>What the vector is multiplied by, to give it its norm and sign.</summary>
    public double Factor { get; }

    public Extent Extent
    {
        get
        {
            double[] r = _hamiltonian.Mesh.Radius;
            return new Extent(Innermost: r[1] / 2, From: r[1], To: r[^1], End: r[^1], Edges: r) { EndsAtWall = true };
        }
    }

    /// <summary>The first and last nodes at which the wave is above a share of its peak.</summary>
    public (double Inner, double Outer) Support(double share)
    {
        int first = 0;
        while (!IsAbove(first, share))
            first++;
        int last = _vector.Length - 1;
        while (!IsAbove(last, share))
            last--;
        return (_hamiltonian.RadiusOf(first), _hamiltonian.RadiusOf(last));
    }

    public (double G, double F) At(double r)
    {
        const double Rounding = 1e-14; // The last node may lie this far past the wall.
        if (r > _hamiltonian.Grid.Radius * (1 + Rounding))
            return (0, 0);

        double index = _hamiltonian.Grid.IndexAt(r);
        double g = Interpolate(Hamiltonian.Large, index, AngularMomentum.Orbital(_hamiltonian.Kappa));
        double f = Interpolate(Hamiltonian.Small, index, AngularMomentum.Orbital(-_hamiltonian.Kappa));
        return (g, f);
    }

    /// <summary>Σ f(r)·(G² or F²)·h over the nodes.</summary>
    public double Expectation(Weight f)
    {
        double sum = 0;
        for (int row = 0; row < _vector.Length; row++)
            sum += f.Times(_hamiltonian.RadiusOf(row), Probability(row));
        return Factor * Factor * sum;
    }

    /// <summary>A row's term in the trapezoidal rule. A node on the wall has half its step inside the box.</summary>
    private double Probability(int row)
    {
        bool isOnWall = Assembler.HalfStep(_hamiltonian.Scheme, row) == 2 * _hamiltonian.Grid.Points;
        return _vector[row] * _vector[row] * (isOnWall ? 0.5 : 1);
    }

    private bool IsAbove(int row, double share) => Math.Abs(_hamiltonian.ValueOf(_vector, row)) > share * _peak;

    /// <summary>
    /// Lagrange interpolation of one component, whose orbital number is l, at a fractional node number.
    /// </summary>
    private double Interpolate(int component, double index, int l)
    {
        // A cubic is more accurate than any of the paper's schemes. Those of high order need more.
        const int Cubic = 4;
        Scheme scheme = _hamiltonian.Scheme;
        int width = scheme.Folds ? scheme.Width + 2 : Cubic;

        // A staggered Fᵢ stands at i − ½.
        bool isHalfway = scheme.IsStaggered && component == Hamiltonian.Small;
        double at = isHalfway ? index + 0.5 : index;
        int last = Math.Min(_hamiltonian.Grid.Points, (int)at + width / 2);
        int first = last - width + 1;
        double[] weights = Stencil.Lagrange(first, last, at).Value;

        // Nodes left of the origin are mirror images, with the parity of r^(l+1).
        double parity = l % 2 == 0 ? -1 : 1;
        double sum = 0;
        for (int i = first; i <= last; i++)
        {
            int node = i;
            double sign = 1;
            if (i <= 0)
            {
                node = isHalfway ? 1 - i : -i;
                sign = parity;
            }

            // The wave is 0 at the origin, and at a wall that has no row.
            int row = 2 * (node - 1) + component;
            if (node > 0 && row < _vector.Length)
                sum += weights[i - first] * sign * _hamiltonian.ValueOf(_vector, row);
        }

        return Factor * sum;
    }
}
