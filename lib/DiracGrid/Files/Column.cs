namespace DiracGrid;

/// <summary>A column of a file, or a weighted sum of columns such as <c>new Column(3) - 0.5 * new Column(4)</c>.</summary>
public sealed class Column
{
    /// <summary>One column, counting from 1.</summary>
    public Column(int number) => Terms = [(Require.Between(number, 1, 10_000) - 1, 1)];

    private Column(IEnumerable<(int Index, double Weight)> terms) => Terms = [.. terms];

    internal (int Index, double Weight)[] Terms { get; }

    /// <summary>The sum.</summary>
    public static Column operator +(Column left, Column right) => new([.. Checked(left), .. Checked(right)]);

    /// <summary>The difference.</summary>
    public static Column operator -(Column left, Column right) => left + -1 * right;

    /// <summary>The negative.</summary>
    public static Column operator -(Column column) => -1 * column;

    /// <summary>The column times a weight.</summary>
    public static Column operator *(double weight, Column column) => new(Checked(column).Select(term => (term.Index, Require.Finite(weight) * term.Weight)));

    private static (int Index, double Weight)[] Checked(Column column) => column?.Terms ?? throw new ArgumentNullException(nameof(column));
}

/// <summary>Which columns of a file hold the radius and the fields.</summary>
public sealed class ColumnMap
{
    private ColumnMap(Column radius, Column sum, Column difference, Column? tensor, bool mayHoldMass)
    {
        ArgumentNullException.ThrowIfNull(radius);
        ArgumentNullException.ThrowIfNull(sum);
        ArgumentNullException.ThrowIfNull(difference);
        (Radius, Sum, Difference, Tensor, MayHoldMass) = (radius, sum, difference, tensor, mayHoldMass);
    }

    internal Column Radius { get; }

    internal Column Sum { get; }

    internal Column Difference { get; }

    internal Column? Tensor { get; }

    internal bool MayHoldMass { get; }

    /// <summary>For a file that gives the scalar field S and the vector field V.</summary>
    public static ColumnMap ScalarVector(Column radius, Column scalar, Column vector, Column? tensor = null) => new(radius, vector + scalar, vector - scalar, tensor, false);

    /// <summary>For a file that gives Σ = V + S and Δ = V − S, with or without −2M.</summary>
    public static ColumnMap SigmaDelta(Column radius, Column sigma, Column delta, Column? tensor = null) => new(radius, sigma, delta, tensor, true);
}
