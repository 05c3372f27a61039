using Microsoft.FSharp.Collections;
using Plotly.NET;
using static DiracGrid.Notebooks.ChartStyle;

namespace DiracGrid.Notebooks;

/// <summary>
/// Plotly.NET charts in the one style of the lessons. Any of Plotly.NET's own methods can restyle the result.
/// </summary>
public static class Plot
{
    /// <summary>
    /// Points along each side of a colour map. Plotly smooths between them, and more would swell a saved notebook.
    /// </summary>
    private const int MapSamples = 65;

    /// <summary>
    /// Points along each side of a colour map with a slider, which saves a map for each of its positions.
    /// </summary>
    private const int SliderSamples = 37;

    /// <summary>Curves on one pair of axes, with the legend beside them.</summary>
    public static GenericChart Of(string title, Axis x, Axis y, params IEnumerable<Curve> curves)
    {
        List<Curve> all = [.. curves];
        return Compose(Layout(title, x, y, all), all.Select(Trace));
    }

    /// <summary>Curves with an inset at the top right that shows them again on other axes.</summary>
    public static GenericChart WithInset(
        string title,
        Axis x,
        Axis y,
        Axis insetX,
        Axis insetY,
        params IEnumerable<Curve> curves
    )
    {
        List<Curve> all = [.. curves];
        Layout layout = Layout(title, x, y, all)
            .With("height", TallHeight)
            .With("xaxis2", AxisLayout(insetX, [], "y2", domain: [0.62, 0.97]))
            .With("yaxis2", AxisLayout(insetY, [], "x2", domain: [0.70, 0.98]));

        static Trace InInset(Trace trace) => OnAxes(trace, "2").With("showlegend", false);
        var copies = all.Select(Trace).Select(InInset);
        return Compose(layout, all.Select(Trace).Concat(copies));
    }

    /// <summary>Panels one above the other. Curves of one name share a colour and an entry in the legend.</summary>
    public static GenericChart Stack(string title, params (Axis X, Axis Y, IEnumerable<Curve> Curves)[] panels)
    {
        // In pixels.
        const int PanelHeight = 270;
        const int PanelSpacing = 75;
        const int TitleHeight = 30;

        ArgumentNullException.ThrowIfNull(panels);
        int height = PanelHeight * Math.Max(2, panels.Length) + TitleHeight;
        Layout layout = Layout(title, "", "", []).With("height", height);

        // As shares of the whole: the space between two panels, and the distance from the top of one to the next.
        double spacing = (double)PanelSpacing / (PanelHeight * panels.Length - PanelSpacing);
        double pitch = (1 + spacing) / panels.Length;

        List<string> legend = [];
        List<Trace> traces = [];
        for (int i = 0; i < panels.Length; i++)
        {
            List<Curve> curves = [.. panels[i].Curves];
            var allX = curves.SelectMany(curve => curve.X);
            var allY = curves.SelectMany(curve => curve.Y);
            double top = Math.Round(1 - i * pitch, 4);
            double bottom = Math.Round(Math.Max(0, top - pitch + spacing), 4);

            // Plotly's axes are named x, x2, x3, ….
            string number = i == 0 ? "" : $"{i + 1}";
            layout.With($"xaxis{number}", AxisLayout(panels[i].X, allX, $"y{number}", [0, 1]));
            layout.With($"yaxis{number}", AxisLayout(panels[i].Y, allY, $"x{number}", [bottom, top]));
            foreach (Curve curve in curves)
            {
                bool isNew = !legend.Contains(curve.Name);
                if (isNew)
                    legend.Add(curve.Name);

                Trace trace = OnAxes(Trace(curve, legend.IndexOf(curve.Name)), number);
                traces.Add(trace.With("legendgroup", Label(curve.Name)).With("showlegend", isNew && curve.IsNamed));
            }
        }

        return Compose(layout, traces);
    }

    /// <summary>A chart with a slider. Every position is computed now, so it also moves where no kernel runs.</summary>
    public static GenericChart Slider<T>(
        string title,
        Axis x,
        Axis y,
        string label,
        IEnumerable<T> values,
        Func<T, IEnumerable<Curve>> curves
    )
    {
        List<T> positions = [.. values];
        List<List<Curve>> curvesAt = positions.ConvertAll(value => curves(value).ToList());
        Layout layout = Layout(title, x, y, [.. curvesAt.SelectMany(some => some)]);
        return WithSlider(layout, label, positions, curvesAt.Select(some => some.Select(Trace)));
    }

    /// <summary>A function of two coordinates as a colour map, from 0 up, with both axes to one scale.</summary>
    /// <param name="title">The title.</param>
    /// <param name="x">The title of the horizontal axis.</param>
    /// <param name="y">The title of the vertical axis.</param>
    /// <param name="reach">Both axes run from −reach to reach.</param>
    /// <param name="quantity">The title of the colour bar.</param>
    /// <param name="value">The function. A NaN leaves a blank.</param>
    public static GenericChart Map(
        string title,
        string x,
        string y,
        double reach,
        string quantity,
        Func<double, double, double> value
    ) => Compose(ColourMap.Layout(title, x, y, reach), ColourMap.Traces(reach, quantity, value, MapSamples));

    /// <summary>Colour maps as in <see cref="Map"/>, one for each position of a slider.</summary>
    public static GenericChart MapSlider<T>(
        string title,
        string x,
        string y,
        double reach,
        string quantity,
        string label,
        IEnumerable<T> values,
        Func<T, Func<double, double, double>> map
    )
    {
        List<T> positions = [.. values];
        Trace[] TracesAt(T value) => ColourMap.Traces(reach, quantity, map(value), SliderSamples);
        return WithSlider(ColourMap.Layout(title, x, y, reach), label, positions, positions.Select(TracesAt));
    }

    /// <summary>A level scheme: one labelled bar for each state, in columns by l.</summary>
    public static GenericChart Levels(string title, IEnumerable<BoundState> states)
    {
        List<BoundState> all = [.. states];
        return Compose(LevelScheme.Layout(title, all), LevelScheme.Traces(all));
    }

    private static Trace OnAxes(Trace trace, string number) =>
        trace.With("xaxis", $"x{number}").With("yaxis", $"y{number}");

    /// <summary>
    /// The chart holds the traces of every position, and each step of the slider makes its own visible.
    /// </summary>
    private static GenericChart WithSlider<T>(
        Layout layout,
        string label,
        List<T> positions,
        IEnumerable<IEnumerable<Trace>> tracesAt
    )
    {
        List<Trace> traces = [];
        List<int> positionOfTrace = [];
        foreach (var (position, some) in tracesAt.Index())
        {
            foreach (Trace trace in some)
            {
                traces.Add(trace.With("visible", position == 0));
                positionOfTrace.Add(position);
            }
        }

        object Step(T value, int position) =>
            new
            {
                label = Label(HtmlTable.Text(value, null)),
                method = "restyle",
                args = new object[] { "visible", positionOfTrace.ConvertAll(own => own == position) },
            };

        var slider = new
        {
            active = 0,
            pad = new { t = 55 },
            currentvalue = new { prefix = Label(label) + " = " },
            steps = positions.Select(Step).ToList(),
        };
        return Compose(layout.With("height", TallHeight).With("sliders", new[] { slider }), traces);
    }

    private static GenericChart Compose(Layout layout, IEnumerable<Trace> traces)
    {
        GenericChart chart = GenericChart.ofTraceObjects(false, ListModule.OfSeq(traces));
        return GenericChart.setLayout(layout, chart);
    }
}
