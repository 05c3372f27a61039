using Microsoft.FSharp.Collections;
using Plotly.NET;
using static DiracGrid.Notebooks.ChartStyle;

namespace DiracGrid.Notebooks;

/// <summary>Plotly.NET charts in the one style of the lessons. Any of Plotly.NET's own methods can restyle the result.</summary>
public static class Plot
{
    /// <summary>Curves on one pair of axes, with the legend beside them.</summary>
    public static GenericChart Of(string title, Axis x, Axis y, params IEnumerable<Curve> curves)
    {
        List<Curve> all = [.. curves];
        return Compose(Layout(title, x, y, all), all.Select(Trace));
    }

    /// <summary>Curves with an inset at the top right that shows them again on other axes.</summary>
    public static GenericChart WithInset(string title, Axis x, Axis y, Axis insetX, Axis insetY, params IEnumerable<Curve> curves)
    {
        List<Curve> all = [.. curves];
        var layout = Layout(title, x, y, all).With("height", 520)
            .With("xaxis2", Ruler(insetX, [], "y2", [0.62, 0.97])).With("yaxis2", Ruler(insetY, [], "x2", [0.70, 0.98]));
        var copies = all.Select((curve, place) => Trace(curve, place).With("xaxis", "x2").With("yaxis", "y2").With("showlegend", false));
        return Compose(layout, all.Select(Trace).Concat(copies));
    }

    /// <summary>A chart with a slider. Every position is computed now, so it also moves where no kernel runs.</summary>
    public static GenericChart Slider<T>(string title, Axis x, Axis y, string label, IEnumerable<T> values, Func<T, IEnumerable<Curve>> curves)
    {
        List<T> positions = [.. values];
        var traces = positions.SelectMany((value, position) => curves(value).Select((curve, place) => (position, curve, Trace: Trace(curve, place).With("visible", position == 0)))).ToList();
        var steps = positions.Select((value, position) => new
        {
            label = Label(HtmlTable.Text(value, null)),
            method = "restyle",
            args = new object[] { "visible", traces.ConvertAll(trace => trace.position == position) },
        });
        var slider = new { active = 0, pad = new { t = 55 }, currentvalue = new { prefix = Label(label) + " = " }, steps = steps.ToList() };
        var layout = Layout(title, x, y, traces.ConvertAll(trace => trace.curve)).With("height", 520).With("sliders", new[] { slider });
        return Compose(layout, traces.Select(trace => trace.Trace));
    }

    /// <summary>A level scheme: one labelled bar for each state, in columns by l.</summary>
    public static GenericChart Levels(string title, IEnumerable<BoundState> states)
    {
        List<BoundState> all = [.. states];
        static double Middle(BoundState state) => state.L + (state.Kappa < 0 ? 0.24 : -0.24);
        Trace Bars(string name, int place, Func<BoundState, bool> which) => Trace(Curve.Line(name, all.Where(which).SelectMany(state =>
            new[] { (Middle(state) - 0.2, state.Energy), (Middle(state) + 0.2, state.Energy), (double.NaN, double.NaN) })), place);
        var labels = all.ConvertAll(state => new { x = Middle(state), y = Rounded(state.Energy), text = state.Label, showarrow = false, yshift = 8, font = new { size = 10 } });
        var columns = Axis.Linear("orbital angular momentum l", -0.3, 0.7 + all.Select(state => state.L).DefaultIfEmpty(0).Max());
        var layout = Layout(title, columns, $"E ({all.FirstOrDefault()?.Potential.Particle.EnergyUnit})", []).With("height", 520).With("annotations", labels);
        return Compose(layout, [Bars("j = l + ½", 0, state => state.Kappa < 0), Bars("j = l − ½", 1, state => state.Kappa > 0)]);
    }

    private static GenericChart Compose(Layout layout, IEnumerable<Trace> traces) => GenericChart.setLayout(layout, GenericChart.ofTraceObjects(false, ListModule.OfSeq(traces)));
}
