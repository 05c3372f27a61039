using System.Globalization;
using Microsoft.FSharp.Collections;
using Plotly.NET;

namespace DiracGrid.Notebooks;

/// <summary>Plotly.NET charts in the one style of the lessons. Any of Plotly.NET's own methods can restyle the result.</summary>
public static class Plot
{
    /// <summary>Curves on one pair of axes, with the legend beside them.</summary>
    public static GenericChart Of(string title, Axis x, Axis y, params IEnumerable<Curve> curves) => Compose(Frame(title, x, y), curves.Select(Trace));

    /// <summary>Curves with an inset at the top right that shows them again on other axes.</summary>
    public static GenericChart WithInset(string title, Axis x, Axis y, Axis insetX, Axis insetY, params IEnumerable<Curve> curves)
    {
        List<Curve> all = [.. curves];
        var layout = Frame(title, x, y).With("height", 520).With("xaxis2", Ruler(insetX, "y2", [0.62, 0.97])).With("yaxis2", Ruler(insetY, "x2", [0.70, 0.98]));
        var copies = all.Select((curve, place) => Trace(curve, place).With("xaxis", "x2").With("yaxis", "y2").With("showlegend", false));
        return Compose(layout, all.Select(Trace).Concat(copies));
    }

    /// <summary>A chart with a slider. Every position is computed now, so it also moves where no kernel runs.</summary>
    public static GenericChart Slider<T>(string title, Axis x, Axis y, string label, IEnumerable<T> values, Func<T, IEnumerable<Curve>> curves)
    {
        List<T> positions = [.. values];
        var traces = positions.SelectMany((value, position) => curves(value).Select((curve, place) => (position, Trace: Trace(curve, place).With("visible", position == 0)))).ToList();
        var steps = positions.Select((value, position) => new
        {
            label = HtmlTable.Escape(HtmlTable.Text(value, null)),
            method = "restyle",
            args = new object[] { "visible", traces.ConvertAll(trace => trace.position == position) },
        });
        var slider = new { active = 0, pad = new { t = 55 }, currentvalue = new { prefix = HtmlTable.Escape(label) + " = " }, steps = steps.ToList() };
        return Compose(Frame(title, x, y).With("height", 520).With("sliders", new[] { slider }), traces.Select(trace => trace.Trace));
    }

    /// <summary>A level scheme: one labelled bar for each state, in columns by l.</summary>
    public static GenericChart Levels(string title, IEnumerable<BoundState> states)
    {
        List<BoundState> all = [.. states];
        static double Middle(BoundState state) => state.L + (state.Kappa < 0 ? 0.24 : -0.24);
        Trace Bars(string name, int place, Func<BoundState, bool> which) => Trace(Curve.Line(name, all.Where(which).SelectMany(state =>
            new[] { (Middle(state) - 0.2, state.Energy), (Middle(state) + 0.2, state.Energy), (double.NaN, double.NaN) })), place);
        var labels = all.ConvertAll(state => new { x = Middle(state), y = Rounded(state.Energy), text = state.Label, showarrow = false, yshift = 8, font = new { size = 10 } });
        var layout = Frame(title, "orbital angular momentum l", $"E ({all.FirstOrDefault()?.Potential.Particle.EnergyUnit})").With("height", 520).With("annotations", labels);
        return Compose(layout, [Bars("j = l + ½", 0, state => state.Kappa < 0), Bars("j = l − ½", 1, state => state.Kappa > 0)]);
    }

    private static GenericChart Compose(Layout layout, IEnumerable<Trace> traces) => GenericChart.setLayout(layout, GenericChart.ofTraceObjects(false, ListModule.OfSeq(traces)));

    private static Layout Frame(string title, Axis x, Axis y) => new Layout()
        .With("title", new { text = HtmlTable.Escape(title), x = 0.02, font = new { size = 16 } })
        .With("font", new { family = "Helvetica, Arial, sans-serif", size = 13, color = "#222" })
        .With("height", 420).With("margin", new { l = 75, r = 20, t = 50, b = 55 }).With("showlegend", true)
        .With("paper_bgcolor", "white").With("plot_bgcolor", "white")
        .With("xaxis", Ruler(x, "y", [0, 1])).With("yaxis", Ruler(y, "x", [0, 1]));

    private static Dictionary<string, object> Ruler(Axis axis, string anchor, double[] domain)
    {
        ArgumentNullException.ThrowIfNull(axis);
        bool isInset = anchor.Length > 1;
        var ruler = new Dictionary<string, object>
        {
            ["title"] = new { text = HtmlTable.Escape(axis.Title), standoff = isInset ? 2 : 10 },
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
        return ruler;
    }

    private static Trace Trace(Curve curve, int place)
    {
        string colour = curve.Colour ?? Palette.For(curve.Name, place);
        string[] symbols = ["circle", "diamond", "square", "x", "triangle-up", "cross"];
        bool isDense = curve.X.Length > 60;
        return new Trace2D("scatter")
            .With("name", HtmlTable.Escape(curve.Name)).With("mode", curve.Mode)
            .With("x", Array.ConvertAll(curve.X, Rounded)).With("y", Array.ConvertAll(curve.Y, Rounded))
            .With("line", new { color = colour, width = curve.Colour is not null || (isDense && curve.Mode != "lines") ? 1 : 2, dash = curve.IsDashed ? "dash" : "solid" })
            .With("marker", new { color = colour, size = isDense ? 4 : 8, symbol = symbols[place % symbols.Length] });
    }

    /// <summary>Six digits are more than a screen shows, and keep saved notebooks small.</summary>
    private static double? Rounded(double value) => double.IsFinite(value) ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    private static T With<T>(this T target, string name, object value) where T : DynamicObj.DynamicObj
    {
        target.SetProperty(name, value);
        return target;
    }
}
