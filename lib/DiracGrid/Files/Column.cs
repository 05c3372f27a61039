namespace DiracGrid;

/// <summary>A column of a file, or a formula of columns such as <c>new Column(3) - 0.5 * new Column(4)</c>.</summary>
public sealed class Column
{
    private const int MaxColumns = 10_000;

    private readonly Func<Row, double> _formula;

    /// <summary>One column, counting from 1.</summary>
    public Column(int number)
    {
        int index = Require.Between(number, 1, MaxColumns) - 1;
        _formula = row => row(index);
    }

    private Column(Func<Row, double> formula) => _formula = formula;

    /// <summary>A row of a table, which gives the number in each cell by its index from 0.</summary>
    internal delegate double Row(int index);

    /// <summary>A field that the file does not have.</summary>
    internal static Column Zero { get; } = new(_ => 0);

    /// <summary>The sum.</summary>
    public static Column operator +(Column left, Column right) => Combine(left, right, (x, y) => x + y);

    /// <summary>The difference.</summary>
    public static Column operator -(Column left, Column right) => Combine(left, right, (x, y) => x - y);

    /// <summary>The quotient. For a file that holds r·V, divide by the column of r.</summary>
    public static Column operator /(Column left, Column right) => Combine(left, right, (x, y) => x / y);

    /// <summary>The column plus a constant.</summary>
    public static Column operator +(Column column, double constant) => column + Constant(Require.Finite(constant));

    /// <summary>The column minus a constant.</summary>
    public static Column operator -(Column column, double constant) => column - Constant(Require.Finite(constant));

    /// <summary>The negative.</summary>
    public static Column operator -(Column column) => -1 * column;

    /// <summary>The column times a weight.</summary>
    public static Column operator *(double weight, Column column) =>
        Combine(Constant(Require.Finite(weight)), column, (x, y) => x * y);

    internal double ValueIn(Row row) => _formula(row);

    private static Column Constant(double value) => new(_ => value);

    private static Column Combine(Column left, Column right, Func<double, double, double> operation)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new Column(row => operation(left.ValueIn(row), right.ValueIn(row)));
    }
}
