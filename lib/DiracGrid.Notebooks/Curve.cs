namespace DiracGrid.Notebooks;

/// <summary>One named series of a chart. A name that starts with a scheme's name gets that scheme's colour.</summary>
public sealed class Curve
{
    private Curve(string name, double[] x, double[] y, string mode) => (Name, X, Y, Mode) = (name, x, y, mode);

    internal string Name { get; }

    internal double[] X { get; }

    internal double[] Y { get; }

    internal string Mode { get; }

    internal bool IsDashed { get; private init; }

    internal string? Colour { get; private init; }

    /// <summary>A function, as a line.</summary>
    public static Curve Line(string name, IEnumerable<double> x, Func<double, double> y) => Of(name, x.Select(value => (value, y(value))), "lines");

    /// <summary>Points, as a line. A NaN leaves a gap.</summary>
    public static Curve Line(string name, IEnumerable<(double X, double Y)> points) => Of(name, points, "lines");

    /// <summary>A function, as dots.</summary>
    public static Curve Dots(string name, IEnumerable<double> x, Func<double, double> y) => Of(name, x.Select(value => (value, y(value))), "markers");

    /// <summary>Points, as dots.</summary>
    public static Curve Dots(string name, IEnumerable<(double X, double Y)> points) => Of(name, points, "markers");

    /// <summary>The same points as dots joined by a line.</summary>
    public Curve Joined() => new(Name, X, Y, "lines+markers") { IsDashed = IsDashed, Colour = Colour };

    /// <summary>The same curve with a dashed line.</summary>
    public Curve Dashed() => new(Name, X, Y, Mode) { IsDashed = true, Colour = Colour };

    /// <summary>The same curve in dashed grey, for a reference that is not a result.</summary>
    public Curve Guide() => new(Name, X, Y, Mode) { IsDashed = true, Colour = Palette.Grey };

    private static Curve Of(string name, IEnumerable<(double X, double Y)> points, string mode)
    {
        ArgumentNullException.ThrowIfNull(name);
        var all = points.ToList();
        return new Curve(name, [.. all.Select(point => point.X)], [.. all.Select(point => point.Y)], mode);
    }
}

/// <summary>An axis. A plain string is a linear axis with that title.</summary>
public sealed class Axis
{
    private Axis(string title, bool isLog, double[]? range) => (Title, IsLog, Range) = (title, isLog, range);

    internal string Title { get; }

    internal bool IsLog { get; }

    internal double[]? Range { get; }

    /// <summary>A linear axis that fits the data.</summary>
    public static implicit operator Axis(string title) => new(title, false, null);

    /// <summary>A linear axis with a fixed range.</summary>
    public static Axis Linear(string title, double from, double to) => new(title, false, [from, to]);

    /// <summary>An axis that is not drawn, for a sketch.</summary>
    public static Axis Hidden(double from, double to) => new("", false, [from, to]);

    /// <summary>A logarithmic axis that fits the data.</summary>
    public static Axis Log(string title) => new(title, true, null);

    /// <summary>A logarithmic axis with a fixed range.</summary>
    public static Axis Log(string title, double from, double to) => new(title, true, [Math.Log10(from), Math.Log10(to)]);
}
