namespace DiracGrid.Notebooks;

/// <summary>One named series of a chart. A name that starts with a scheme's name gets that scheme's colour.</summary>
public sealed class Curve
{
    private Curve(string name, IEnumerable<(double X, double Y)> points, string mode)
    {
        ArgumentNullException.ThrowIfNull(name);
        var all = points.ToList();
        Name = name;
        X = [.. all.Select(point => point.X)];
        Y = [.. all.Select(point => point.Y)];
        Mode = mode;
    }

    internal string Name { get; }

    internal double[] X { get; }

    internal double[] Y { get; }

    /// <summary>Plotly's word for how it is drawn: "lines", "markers" or "lines+markers".</summary>
    internal string Mode { get; private set; }

    internal bool IsDashed { get; private set; }

    internal string? Colour { get; private set; }

    internal bool IsMeasured { get; private set; }

    /// <summary>A curve with an empty name stays out of the legend.</summary>
    internal bool IsNamed => Name.Length > 0;

    internal string[]? Texts { get; private set; }

    internal string TextPosition { get; private set; } = "";

    /// <summary>A function, as a line.</summary>
    public static Curve Line(string name, IEnumerable<double> x, Func<double, double> y) => Line(name, Sample(x, y));

    /// <summary>Points, as a line. A NaN breaks it.</summary>
    public static Curve Line(string name, IEnumerable<(double X, double Y)> points) => new(name, points, "lines");

    /// <summary>A function, as dots.</summary>
    public static Curve Dots(string name, IEnumerable<double> x, Func<double, double> y) => Dots(name, Sample(x, y));

    /// <summary>Points, as dots.</summary>
    public static Curve Dots(string name, IEnumerable<(double X, double Y)> points) => new(name, points, "markers");

    /// <summary>Results of experiment, which are open black diamonds in every chart.</summary>
    public static Curve Measured(string name, IEnumerable<(double X, double Y)> points) =>
        new(name, points, "markers") { Colour = Palette.Black, IsMeasured = true };

    /// <summary>A copy of this curve, drawn as dots joined by a line.</summary>
    public Curve Joined()
    {
        Curve copy = Copy();
        copy.Mode = "lines+markers";
        return copy;
    }

    /// <summary>A copy of this curve, drawn with a dashed line.</summary>
    public Curve Dashed()
    {
        Curve copy = Copy();
        copy.IsDashed = true;
        return copy;
    }

    /// <summary>A copy of this curve in dashed grey, for a reference that is not a result.</summary>
    public Curve Guide() => Dashed().Coloured(Palette.Grey);

    /// <summary>A copy of this curve, with a text at each point.</summary>
    /// <param name="text">The text of the point with this number, from 0.</param>
    /// <param name="position">Where it stands, in Plotly's words, such as "bottom center" or "middle right".</param>
    public Curve Labelled(Func<int, string> text, string position = "top center")
    {
        Curve copy = Copy();
        copy.Texts = [.. Enumerable.Range(0, X.Length).Select(text)];
        copy.TextPosition = position;
        return copy;
    }

    internal Curve Coloured(string colour)
    {
        Curve copy = Copy();
        copy.Colour = colour;
        return copy;
    }

    private static IEnumerable<(double, double)> Sample(IEnumerable<double> x, Func<double, double> y) =>
        x.Select(value => (value, y(value)));

    private Curve Copy() => (Curve)MemberwiseClone();
}
