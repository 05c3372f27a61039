using System.Globalization;
using System.Text.RegularExpressions;
using Plotly.NET;

namespace DiracGrid.Notebooks;

/// <summary>The look of layouts, axes and traces, in plotly.js's own property names. Sizes are in pixels.</summary>
internal static partial class ChartStyle
{
    /// <summary>A chart with an inset, a slider or many labels is this high.</summary>
    public const int TallHeight = 520;

    private const int UsualHeight = 420;

    /// <summary>A curve with more points than this has smaller dots, so that they do not merge.</summary>
    private const int MaxLargeDots = 50;

    /// <summary>So many characters of a title fit across a saved picture.</summary>
    private const int MaxTitleLineLength = 84;

    /// <summary>Plotly would put ticks between whole numbers that span less than this.</summary>
    private const int MaxIntegerSpan = 10;

    /// <summary>Curves differ in their symbols too, so that they can be told apart in print.</summary>
    private static readonly string[] Symbols = ["circle", "diamond", "square", "x", "triangle-up", "cross"];

    // csharpier-ignore
    public static Layout Layout(string title, Axis x, Axis y, List<Curve> curves) =>
        new Layout()
            .With("title", new { text = Wrapped(title), x = 0.02, font = new { size = 16 } })
            .With("font", new { family = "Helvetica, Arial, sans-serif", size = 13, color = "#222" })
            .With("height", UsualHeight)
            .With("margin", new { l = 80, r = 20, t = title.Length > MaxTitleLineLength ? 75 : 50, b = 55 })
            .With("showlegend", true)
            .With("paper_bgcolor", "white")
            .With("plot_bgcolor", "white")
            .With("xaxis", AxisLayout(x, curves.SelectMany(curve => curve.X), "y", [0, 1]))
            .With("yaxis", AxisLayout(y, curves.SelectMany(curve => curve.Y), "x", [0, 1]));

    /// <summary>The properties of one axis.</summary>
    /// <param name="axis">The axis.</param>
    /// <param name="values">The data along it, which set its ticks.</param>
    /// <param name="anchor">The name of the axis that it crosses.</param>
    /// <param name="domain">The part of the chart that it spans, from 0 to 1.</param>
    public static Dictionary<string, object> AxisLayout(
        Axis axis,
        IEnumerable<double> values,
        string anchor,
        double[] domain
    )
    {
        ArgumentNullException.ThrowIfNull(axis);
        var layout = new Dictionary<string, object>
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
        if (axis.Range is not null)
            layout["range"] = axis.Range;
        if (axis.IsLog)
            SetLogTicks(layout, axis.Range ?? [.. values.Select(Math.Log10).Where(double.IsFinite)]);
        else if (AreFewWholeNumbers([.. values.Where(double.IsFinite)], axis.Range))
            layout["dtick"] = 1;
        return layout;
    }

    /// <summary>
    /// A curve as Plotly draws it. Its place in the chart chooses its symbol, and a colour if it has none.
    /// </summary>
    public static Trace Trace(Curve curve, int place)
    {
        string colour = curve.Colour ?? Palette.For(curve.Name, place);
        bool isCrowded = curve.X.Length > MaxLargeDots;
        bool isThin = curve.Colour == Palette.Grey || (isCrowded && curve.Mode != "lines");
        var line = new
        {
            color = colour,
            width = isThin ? 1.4 : 2,
            dash = curve.IsDashed ? "dash" : "solid",
        };
        var marker = new
        {
            color = colour,
            size = isCrowded ? 5 : 9,
            symbol = curve.IsMeasured ? "diamond-open" : Symbols[place % Symbols.Length],
        };
        var trace = new Trace2D("scatter")
            .With("name", Label(curve.Name))
            .With("mode", curve.Mode)
            .With("x", Array.ConvertAll(curve.X, Rounded))
            .With("y", Array.ConvertAll(curve.Y, Rounded))
            .With("line", line)
            .With("marker", marker);
        if (!curve.IsNamed)
            trace.With("showlegend", false);
        if (curve.Texts is null)
            return trace;

        return trace
            .With("mode", curve.Mode + "+text")
            .With("text", Array.ConvertAll(curve.Texts, Label))
            .With("textposition", curve.TextPosition)
            .With("textfont", new { color = colour, size = 13 })
            .With("cliponaxis", false);
    }

    /// <summary>
    /// Plotly reads some HTML in its labels, so text is escaped. A power such as fm^-1/2 is raised, and so is a mass
    /// number.
    /// </summary>
    public static string Label(string text) => Power().Replace(HtmlTable.Typeset(text), "<sup>$1</sup>");

    /// <summary>Six digits are more than a screen shows, and keep saved notebooks small. Null breaks a line.</summary>
    public static double? Rounded(double value)
    {
        if (!double.IsFinite(value))
            return null;

        string digits = value.ToString("G6", CultureInfo.InvariantCulture);
        return double.Parse(digits, CultureInfo.InvariantCulture);
    }

    /// <summary>Sets a property, and returns the same object so that calls can be chained.</summary>
    public static T With<T>(this T target, string name, object value)
        where T : DynamicObj.DynamicObj
    {
        target.SetProperty(name, value);
        return target;
    }

    /// <summary>Plotly never wraps a title, so a long one is broken at a space near its middle.</summary>
    private static string Wrapped(string title)
    {
        int space = title.Length > MaxTitleLineLength ? title.IndexOf(' ', title.Length / 2) : -1;
        return space < 0 ? Label(title) : $"{Label(title[..space])} <br>{Label(title[(space + 1)..])}";
    }

    private static bool AreFewWholeNumbers(double[] values, double[]? range)
    {
        if (values.Distinct().Count() < 2 || !values.All(double.IsInteger))
            return false;

        double[] ends = range ?? values;
        return ends.Max() - ends.Min() <= MaxIntegerSpan;
    }

    /// <summary>Left alone, Plotly labels 20 and 0.02 alike as "2".</summary>
    private static void SetLogTicks(Dictionary<string, object> layout, double[] logarithms)
    {
        const int MaxTicks = 9;
        if (logarithms.Length == 0)
            return;

        double decades = logarithms.Max() - logarithms.Min();
        if (decades > 2)
        {
            layout["dtick"] = Math.Ceiling(decades / MaxTicks);
        }
        else
        {
            // Ticks at 1, 2 and 5 in each decade, written out in full.
            layout["dtick"] = "D2";
            layout["tickformat"] = "~g";
        }
    }

    /// <summary>The "^-1/2" of "fm^-1/2". The exponent is group 1.</summary>
    [GeneratedRegex(@"\^(-?[0-9/]+)")]
    private static partial Regex Power();
}
