namespace DiracGrid.Notebooks;

/// <summary>One named series of a chart. A name that starts with a scheme's name gets that scheme's colour.</summary>
public sealed class Curve
{
    private Curve(string name, double[] x, double[] y, string mode) => (Name, X, Y, Mode) = (name, x, y, mode);

    internal string Name { get; }

    internal double[] X { get; }

    internal double[] Y { get; }

    internal string Mode { get; private set; }

    internal bool IsDashed { get; private set; }

    internal string? Colour { get; private set; }

    internal string[]? Texts { get; private set; }

    internal string TextPosition { get; private set; } = "";

    /// <summary>A function, as a line.</summary>
    public static Curve Line(string name, IEnumerable<double> x, Func<double, double> y) => Of(name, x.Select(value => (value, y(value))), "lines");

    /// <summary>Points, as a line. A NaN leaves a gap.</summary>
    public static Curve Line(string name, IEnumerable<(double X, double Y)> points) => Of(name, points, "lines");

    /// <summary>A function, as dots.</summary>
    public static Curve Dots(string name, IEnumerable<double> x, Func<double, double> y) => Of(name, x.Select(value => (value, y(value))), "markers");

    /// <summary>Points, as dots.</summary>
    public static Curve Dots(string name, IEnumerable<(double X, double Y)> points) => Of(name, points, "markers");

    /// <summary>The same points as dots joined by a line.</summary>
    public Curve Joined() => Changed(curve => curve.Mode = "lines+markers");

    /// <summary>The same curve with a dashed line.</summary>
    public Curve Dashed() => Changed(curve => curve.IsDashed = true);

    /// <summary>The same curve in dashed grey, for a reference that is not a result.</summary>
    public Curve Guide() => Changed(curve => (curve.IsDashed, curve.Colour) = (true, Palette.Grey));

    /// <summary>The same curve with a text at each point.</summary>
    /// <param name="text">The text of the point with this number, from 0.</param>
    /// <param name="position">Where it stands, in Plotly's words, such as "bottom center" or "middle right".</param>
    public Curve Labelled(Func<int, string> text, string position = "top center") =>
        Changed(curve => (curve.Texts, curve.TextPosition) = ([.. Enumerable.Range(0, X.Length).Select(text)], position));

    internal Curve Coloured(string colour) => Changed(curve => curve.Colour = colour);

    private Curve Changed(Action<Curve> change)
    {
        var copy = (Curve)MemberwiseClone();
        change(copy);
        return copy;
    }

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
