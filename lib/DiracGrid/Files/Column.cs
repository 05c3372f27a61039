namespace DiracGrid;

/// <summary>A column of a file, or a formula of columns such as <c>new Column(3) - 0.5 * new Column(4)</c>.</summary>
public sealed class Column
{
    /// <summary>One column, counting from 1.</summary>
    public Column(int number)
    {
        int index = Require.Between(number, 1, 10_000) - 1;
        Of = row => row(index);
    }

    private Column(Func<Func<int, double>, double> of) => Of = of;

    /// <summary>A field that the file does not have.</summary>
    internal static Column Zero { get; } = new(_ => 0);

    /// <summary>The value in a row, which gives its cells by index.</summary>
    internal Func<Func<int, double>, double> Of { get; }

    /// <summary>The sum.</summary>
    public static Column operator +(Column left, Column right) => Combine(left, right, (x, y) => x + y);

    /// <summary>The difference.</summary>
    public static Column operator -(Column left, Column right) => Combine(left, right, (x, y) => x - y);

    /// <summary>The quotient. For a file that holds r·V, divide by the column of r.</summary>
    public static Column operator /(Column left, Column right) => Combine(left, right, (x, y) => x / y);

    /// <summary>The column plus a constant.</summary>
    public static Column operator +(Column column, double constant) => column + Constant(Require.Finite(constant));

    /// <summary>The column less a constant.</summary>
    public static Column operator -(Column column, double constant) => column - Constant(Require.Finite(constant));

    /// <summary>The negative.</summary>
    public static Column operator -(Column column) => -1 * column;

    /// <summary>The column times a weight.</summary>
    public static Column operator *(double weight, Column column) => Combine(Constant(Require.Finite(weight)), column, (x, y) => x * y);

    private static Column Constant(double value) => new(_ => value);

    private static Column Combine(Column left, Column right, Func<double, double, double> operation)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(row => operation(left.Of(row), right.Of(row)));
    }
}
