using System.Globalization;
using System.Text.RegularExpressions;
using Plotly.NET;

namespace DiracGrid.Notebooks;

/// <summary>The look of layouts, axes and traces, in plotly.js's own property names.</summary>
internal static partial class ChartStyle
{
    private static readonly string[] Symbols = ["circle", "diamond", "square", "x", "triangle-up", "cross"];

    public static Layout Layout(string title, Axis x, Axis y, List<Curve> curves) => new Layout()
        .With("title", new { text = Label(title), x = 0.02, font = new { size = 16 } })
        .With("font", new { family = "Helvetica, Arial, sans-serif", size = 13, color = "#222" })
        .With("height", 420).With("margin", new { l = 80, r = 20, t = 50, b = 55 }).With("showlegend", true)
        .With("paper_bgcolor", "white").With("plot_bgcolor", "white")
        .With("xaxis", Ruler(x, curves.SelectMany(curve => curve.X), "y", [0, 1]))
        .With("yaxis", Ruler(y, curves.SelectMany(curve => curve.Y), "x", [0, 1]));

    public static Dictionary<string, object> Ruler(Axis axis, IEnumerable<double> values, string anchor, double[] domain)
    {
        ArgumentNullException.ThrowIfNull(axis);
        var ruler = new Dictionary<string, object>
        {
            ["title"] = new { text = Label(axis.Title), standoff = 8 },
            ["type"] = axis.IsLog ? "log" : "linear",
            ["visible"] = axis.Title.Length > 0,
            ["anchor"] = anchor,
            ["domain"] = domain,
            ["exponentformat"] = "power",
            ["ticks"] = "outside",
            ["showline"] = true,
            ["mirror"] = true,
            ["gridcolor"] = "#eee",
            ["zerolinecolor"] = "#bbb",
        };
        if (axis.Range is not null) ruler["range"] = axis.Range;
        if (axis.IsLog && (axis.Range ?? [.. values.Select(value => Math.Log10(value)).Where(double.IsFinite)]) is { Length: > 0 } logs)
        {
            // Left alone, Plotly labels 20 and 0.02 alike as "2".
            double decades = logs.Max() - logs.Min();
            if (decades > 2) ruler["dtick"] = Math.Ceiling(decades / 9);
            else (ruler["dtick"], ruler["tickformat"]) = ("D2", "~g");
        }

        return ruler;
    }

    public static Trace Trace(Curve curve, int place)
    {
        string colour = curve.Colour ?? Palette.For(curve.Name, place);
        bool isDense = curve.X.Length > 50;
        var trace = new Trace2D("scatter")
            .With("name", Label(curve.Name)).With("mode", curve.Mode)
            .With("x", Array.ConvertAll(curve.X, Rounded)).With("y", Array.ConvertAll(curve.Y, Rounded))
            .With("line", new { color = colour, width = curve.Colour == Palette.Grey || (isDense && curve.Mode != "lines") ? 1.4 : 2, dash = curve.IsDashed ? "dash" : "solid" })
            .With("marker", new { color = colour, size = isDense ? 5 : 9, symbol = Symbols[place % Symbols.Length] });
        return curve.Texts is null ? trace : trace.With("mode", curve.Mode + "+text").With("text", Array.ConvertAll(curve.Texts, Label))
            .With("textposition", curve.TextPosition).With("textfont", new { color = colour, size = 13 }).With("cliponaxis", false);
    }

    public static Layout MapLayout(string title, string x, string y, double reach)
    {
        var (across, up) = (Ruler(Axis.Linear(x, -Require.Positive(reach), reach), [], "y", [0, 1]), Ruler(Axis.Linear(y, -reach, reach), [], "x", [0, 1]));
        (across["constrain"], up["constrain"], up["scaleanchor"]) = ("domain", "domain", "x");
        return Layout(title, x, y, []).With("height", 480).With("showlegend", false).With("xaxis", across).With("yaxis", up);
    }

    /// <summary>Values are rounded to the third digit of the largest, which is more than a colour shows and keeps notebooks small.</summary>
    public static Trace MapTrace(double reach, string quantity, Func<double, double, double> value, int samples)
    {
        double step = 2 * reach / (samples - 1);
        double[] places = [.. Enumerable.Range(0, samples).Select(i => i * step - reach)];
        double[][] values = [.. Dirac.Sweep(places, y => Array.ConvertAll(places, x => value(x, y)))];
        double largest = values.SelectMany(row => row).Where(double.IsFinite).Select(Math.Abs).Append(1e-300).Max();
        double unit = Math.Pow(10, Math.Floor(Math.Log10(largest)) - 2);
        return new Trace2D("heatmap")
            .With("z", Array.ConvertAll(values, row => Array.ConvertAll(row, z => Rounded(Math.Round(z / unit) * unit))))
            .With("x0", -reach).With("dx", Rounded(step)!).With("y0", -reach).With("dy", Rounded(step)!).With("zmin", 0).With("zmax", Rounded(largest)!).With("zsmooth", "best")
            .With("colorscale", new object[][] { [0, "#ffffff"], [0.3, "#9ecae1"], [0.65, "#3182bd"], [1, "#08306b"] })
            .With("colorbar", new { title = new { text = Label(quantity), side = "right" }, thickness = 14, exponentformat = "power" });
    }

    /// <summary>Plotly reads some HTML in its labels, so text is escaped. A power such as fm^-1/2 is raised.</summary>
    public static string Label(string text) => Power().Replace(HtmlTable.Escape(text), "<sup>$1</sup>");

    /// <summary>Six digits are more than a screen shows, and keep saved notebooks small.</summary>
    public static double? Rounded(double value) => double.IsFinite(value) ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    public static T With<T>(this T target, string name, object value) where T : DynamicObj.DynamicObj
    {
        target.SetProperty(name, value);
        return target;
    }

    [GeneratedRegex(@"\^(-?[0-9/]+)")]
    private static partial Regex Power();
}
