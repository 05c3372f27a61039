using Plotly.NET;
using static DiracGrid.Notebooks.ChartStyle;

namespace DiracGrid.Notebooks;

/// <summary>A function of two coordinates as a heat map, on a square from −reach to reach.</summary>
internal static class ColourMap
{
    public const string Blank = "#ffffff";

    private const int Height = 480;

    /// <summary>The colour at each share of the largest value, from white to dark blue.</summary>
    private static readonly object[][] Colours =
    [
        [0, Blank],
        [0.3, "#9ecae1"],
        [0.65, "#3182bd"],
        [1, "#08306b"],
    ];

    public static Layout Layout(string title, string x, string y, double reach)
    {
        Require.Positive(reach);
        var across = AxisLayout(Axis.Linear(x, -reach, reach), [], "y", [0, 1]);
        var up = AxisLayout(Axis.Linear(y, -reach, reach), [], "x", [0, 1]);

        // Both axes have one scale, and the plot shrinks to fit them.
        across["constrain"] = "domain";
        up["constrain"] = "domain";
        up["scaleanchor"] = "x";

        Layout layout = ChartStyle.Layout(title, x, y, []);
        layout.With("height", Height).With("showlegend", false);
        return layout.With("xaxis", across).With("yaxis", up);
    }

    public static Trace[] Traces(double reach, string quantity, Func<double, double, double> value, int samples)
    {
        double step = 2 * reach / (samples - 1);
        double[] places = [.. Enumerable.Range(0, samples).Select(i => i * step - reach)];
        double[] RowAt(double y) => Array.ConvertAll(places, x => value(x, y));
        double[][] rows = [.. Dirac.Sweep(places, RowAt)];
        RoundRim? rim = RoundRim.Find(value, places, rows);
        rim?.Overrun(value, places, rows);

        // Three digits of the largest value are more than a colour shows, and keep saved notebooks small.
        double largest = LargestSize(rows);
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(largest)) - 2);
        double? Shortened(double z) => Rounded(Math.Round(z / lastDigit) * lastDigit);

        var colourBar = new
        {
            title = new { text = Label(quantity), side = "right" },
            thickness = 14,
            exponentformat = "power",
        };
        Trace map = new Trace2D("heatmap")
            .With("z", Array.ConvertAll(rows, row => Array.ConvertAll(row, Shortened)))
            .With("x0", -reach)
            .With("dx", Rounded(step)!)
            .With("y0", -reach)
            .With("dy", Rounded(step)!)
            .With("zmin", 0)
            .With("zmax", Rounded(largest)!)
            .With("zsmooth", "best")
            .With("colorscale", Colours)
            .With("colorbar", colourBar);
        return rim is null ? [map] : [map, rim.Mask(reach)];
    }

    /// <summary>
    /// The largest absolute value. It is above 0 even for a map of zeros, so that it has a logarithm.
    /// </summary>
    private static double LargestSize(double[][] rows)
    {
        double largest = 1e-300;
        foreach (double value in rows.SelectMany(row => row).Where(double.IsFinite))
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }
}
