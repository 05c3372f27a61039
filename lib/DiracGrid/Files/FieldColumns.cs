namespace DiracGrid;

/// <summary>The radii and fields of a table, checked for order and for reaching far enough at both ends.</summary>
internal sealed class FieldColumns
{
    /// <summary>A table may start two of its own steps from the origin, with a little more for rounding.</summary>
    private const double MaxStartInSteps = 2.001;

    /// <summary>A table may also start within this share of its last radius, as a logarithmic mesh does.</summary>
    private const double MaxStartInLengths = 0.03;

    private readonly NumberTable _table;
    private readonly ColumnMap _columns;
    private readonly Particle _particle;

    // These four are in the order of the file.
    private readonly double[] _r;
    private readonly double[] _sum;
    private readonly double[] _difference;
    private readonly double[] _tensor;

    /// <summary>The rows in the order of ascending r.</summary>
    private readonly int[] _order;
    private readonly double[] _ascendingRadii;

    public FieldColumns(NumberTable table, ColumnMap columns, Particle particle)
    {
        _table = table;
        _columns = columns;
        _particle = particle;

        _r = table.Read(columns.Radius);
        int origin = Array.IndexOf(_r, 0.0);
        _sum = table.Read(columns.Sum, origin);
        _difference = table.Read(columns.Difference, origin);
        _tensor = table.Read(columns.Tensor ?? Column.Zero, origin);

        _order = AscendingOrder();
        _ascendingRadii = Array.ConvertAll(_order, row => _r[row]);
        RefuseLateStart();
    }

    private double LastRadius => _ascendingRadii[^1];

    /// <summary>The potential, whose description starts with the name of its source.</summary>
    public TabulatedPotential ToPotential(string source, string? warning = null)
    {
        TabulatedField sum = Field("V + S", _sum);
        TabulatedField difference = _columns.MayHoldMass ? DeltaWithoutMass() : Field("V - S", _difference);
        TabulatedField? tensor = _columns.Tensor is null ? null : Field("the tensor field", _tensor);
        string description = Invariant($"table {source}, {_r.Length} rows to r = {LastRadius}");
        return new TabulatedPotential(_particle, description, _ascendingRadii, sum, difference, tensor)
        {
            Warning = warning,
        };
    }

    /// <summary>
    /// Δ of the paper's Eq. (5) tends to −2M, and V − S to 0. The last row tells which the column holds.
    /// </summary>
    private TabulatedField DeltaWithoutMass()
    {
        bool holdsMass = _difference[_order[^1]] < -_particle.Mass;
        return Field("Delta", _difference, offset: holdsMass ? 2 * _particle.Mass : 0);
    }

    private TabulatedField Field(string name, double[] values, double offset = 0)
    {
        double[] ascending = Array.ConvertAll(_order, row => values[row] + offset);
        var field = new TabulatedField(_ascendingRadii, ascending);
        if (field.Tail.CanBeContinued)
            return field;

        double last = values[_order[^1]];
        throw Error(
            _order[^1],
            "the table is cut off before the field has decayed: "
                + Invariant($"{name} is still {last:G7} {_particle.EnergyUnit} at r = {LastRadius}, ")
                + $"and does not fall as 1/r. {Advice(field.Tail, last, offset)}"
        );
    }

    private static string Advice(TableTail tail, double last, double twoMass)
    {
        if (twoMass > 0)
        {
            return "Extend it, or check that its mass is the particle's: "
                + Invariant($"it should tend to -2M = {-twoMass}");
        }

        if (tail.IsConstant)
        {
            return "It tends to a constant and not to 0. "
                + Invariant($"To count energies from there, add {-last:G7} to it in a ColumnMap");
        }

        return Invariant($"Extend it until it does, or is below {TableTail.Decayed:0e0} of its peak");
    }

    /// <summary>The rows may run up or down in r. Any turn or repeat is a mistake, unless it marks a step.</summary>
    private int[] AscendingOrder()
    {
        // The table runs the way that most of its rows do.
        int votes = 0;
        for (int row = 1; row < _r.Length; row++)
            votes += Math.Sign(_r[row] - _r[row - 1]);
        int direction = Math.Sign(votes);

        for (int row = 0; row < _r.Length; row++)
        {
            if (_r[row] < 0)
                throw Error(row, Invariant($"the radius {_r[row]} is negative"));

            bool isInOrder = row == 0 || (_r[row] - _r[row - 1]) * direction > 0;
            if (!isInOrder && !MarksStep(row))
                throw OutOfOrder(row);
        }

        return [.. Enumerable.Range(0, _r.Length).OrderBy(row => direction * row)];
    }

    /// <summary>
    /// A step is a radius given twice in a row, with different fields, and not at either end of the table.
    /// </summary>
    private bool MarksStep(int row)
    {
        int above = row - 1;
        bool isSecondOfPair = Array.IndexOf(_r, _r[row]) == above;
        bool isInside = above > 0 && row < _r.Length - 1;
        bool centralDiffers = _sum[row] != _sum[above] || _difference[row] != _difference[above];
        return isSecondOfPair && isInside && (centralDiffers || _tensor[row] != _tensor[above]);
    }

    private PotentialFileException OutOfOrder(int row)
    {
        int firstWithRadius = Array.IndexOf(_r, _r[row]);
        if (firstWithRadius == row)
            return Error(row, Invariant($"the radius {_r[row]} is out of order after {_r[row - 1]}"));
        return Error(row, Invariant($"the radius {_r[row]} is repeated from line {_table.LineOf(firstWithRadius)}"));
    }

    private void RefuseLateStart()
    {
        double first = _ascendingRadii[0];
        double step = _ascendingRadii[1] - first;
        if (first > Math.Max(MaxStartInSteps * step, MaxStartInLengths * LastRadius))
        {
            throw Error(
                _order[0],
                Invariant($"the table starts at r = {first}, too far from the origin to be continued to it")
            );
        }
    }

    private PotentialFileException Error(int row, string cause) => _table.File.Error(_table.LineOf(row), cause);
}
