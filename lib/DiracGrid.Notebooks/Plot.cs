using Microsoft.FSharp.Collections;
using Plotly.NET;
using static DiracGrid.Notebooks.ChartStyle;

namespace DiracGrid.Notebooks;

/// <summary>Plotly.NET charts in the one style of the lessons. Any of Plotly.NET's own methods can restyle the result.</summary>
public static class Plot
{
    /// <summary>Points along each side of a colour map. Plotly smooths between them, and more would swell a saved notebook.</summary>
    private const int MapSamples = 65, SliderSamples = 37;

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

    /// <summary>Panels one above the other. Curves of one name share a colour and an entry in the legend.</summary>
    public static GenericChart Stack(string title, params (Axis X, Axis Y, IEnumerable<Curve> Curves)[] panels)
    {
        const int PanelHeight = 270, Between = 75;
        ArgumentNullException.ThrowIfNull(panels);
        var layout = Layout(title, "", "", []).With("height", PanelHeight * Math.Max(2, panels.Length) + 30);
        var (names, traces) = (new List<string>(), new List<Trace>());
        double gap = (double)Between / (PanelHeight * panels.Length - Between), height = (1 + gap) / panels.Length;
        foreach (var (i, (x, y, curves)) in panels.Index())
        {
            var (all, number) = (curves.ToList(), i == 0 ? "" : $"{i + 1}");
            double top = Math.Round(1 - i * height, 4), bottom = Math.Round(Math.Max(0, top - height + gap), 4);
            layout.With($"xaxis{number}", Ruler(x, all.SelectMany(curve => curve.X), $"y{number}", [0, 1]));
            layout.With($"yaxis{number}", Ruler(y, all.SelectMany(curve => curve.Y), $"x{number}", [bottom, top]));
            foreach (var curve in all)
            {
                bool isNew = !names.Contains(curve.Name);
                if (isNew) names.Add(curve.Name);
                traces.Add(Trace(curve, names.IndexOf(curve.Name)).With("xaxis", $"x{number}").With("yaxis", $"y{number}").With("legendgroup", Label(curve.Name)).With("showlegend", isNew));
            }
        }

        return Compose(layout, traces);
    }

    /// <summary>A chart with a slider. Every position is computed now, so it also moves where no kernel runs.</summary>
    public static GenericChart Slider<T>(string title, Axis x, Axis y, string label, IEnumerable<T> values, Func<T, IEnumerable<Curve>> curves)
    {
        List<T> positions = [.. values];
        var shown = positions.ConvertAll(value => curves(value).ToList());
        return WithSlider(Layout(title, x, y, [.. shown.SelectMany(some => some)]), label, positions, shown.Select(some => some.Select(Trace)));
    }

    /// <summary>A function of two coordinates as a colour map, from 0 up, with both axes to one scale.</summary>
    /// <param name="title">The title.</param>
    /// <param name="x">The title of the horizontal axis.</param>
    /// <param name="y">The title of the vertical axis.</param>
    /// <param name="reach">Both axes run from −reach to reach.</param>
    /// <param name="quantity">The title of the colour bar.</param>
    /// <param name="value">The function. A NaN leaves a gap.</param>
    public static GenericChart Map(string title, string x, string y, double reach, string quantity, Func<double, double, double> value) =>
        Compose(MapLayout(title, x, y, reach), [MapTrace(reach, quantity, value, MapSamples)]);

    /// <summary>Colour maps as in <see cref="Map"/>, one for each position of a slider.</summary>
    public static GenericChart MapSlider<T>(
        string title, string x, string y, double reach, string quantity, string label, IEnumerable<T> values, Func<T, Func<double, double, double>> map)
    {
        List<T> positions = [.. values];
        return WithSlider(MapLayout(title, x, y, reach), label, positions, positions.Select(value => new[] { MapTrace(reach, quantity, map(value), SliderSamples) }));
    }

    /// <summary>A level scheme: one labelled bar for each state, in columns by l.</summary>
    public static GenericChart Levels(string title, IEnumerable<BoundState> states)
    {
        List<BoundState> all = [.. states];
        const double HalfBar = 0.11;
        static double Middle(BoundState state) => state.L + (state.Kappa < 0 ? 0.12 : -0.12);
        Trace Bars(string name, int place, Func<BoundState, bool> which) => Trace(Curve.Line(name, all.Where(which).SelectMany(state =>
            new[] { (Middle(state) - HalfBar, state.Energy), (Middle(state) + HalfBar, state.Energy), (double.NaN, double.NaN) })), place);

        // Each label stands beside its bar, on the side away from its partner. The colour gives j.
        var labels = all.ConvertAll(state => new
        {
            x = Rounded(Middle(state) + (state.Kappa < 0 ? 1 : -1) * HalfBar),
            y = Rounded(state.Energy),
            text = Label(state.Label.Replace($"{2 * Math.Abs(state.Kappa) - 1}/2", "", StringComparison.Ordinal)),
            xanchor = state.Kappa < 0 ? "left" : "right",
            showarrow = false,
            font = new { size = 11 },
        });
        var columns = Axis.Linear("orbital angular momentum l", -0.3, 0.7 + all.Select(state => state.L).DefaultIfEmpty(0).Max());
        var layout = Layout(title, columns, $"E ({all.FirstOrDefault()?.Potential.Particle.EnergyUnit})", []).With("height", 520).With("annotations", labels);
        return Compose(layout, [Bars("j = l + ½", 0, state => state.Kappa < 0), Bars("j = l − ½", 1, state => state.Kappa > 0)]);
    }

    private static GenericChart WithSlider<T>(Layout layout, string label, List<T> positions, IEnumerable<IEnumerable<Trace>> shown)
    {
        var traces = shown.SelectMany((some, position) => some.Select(trace => (position, Trace: trace.With("visible", position == 0)))).ToList();
        var steps = positions.Select((value, position) => new
        {
            label = Label(HtmlTable.Text(value, null)),
            method = "restyle",
            args = new object[] { "visible", traces.ConvertAll(trace => trace.position == position) },
        });
        var slider = new { active = 0, pad = new { t = 55 }, currentvalue = new { prefix = Label(label) + " = " }, steps = steps.ToList() };
        return Compose(layout.With("height", 520).With("sliders", new[] { slider }), traces.Select(trace => trace.Trace));
    }

    private static GenericChart Compose(Layout layout, IEnumerable<Trace> traces) => GenericChart.setLayout(layout, GenericChart.ofTraceObjects(false, ListModule.OfSeq(traces)));
}
