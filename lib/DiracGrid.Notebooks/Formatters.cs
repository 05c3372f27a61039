using Microsoft.DotNet.Interactive.Formatting;
using GenericChart = Plotly.NET.GenericChart;

namespace DiracGrid.Notebooks;

/// <summary>Tells the formatter, which the kernel and the browser share, how to show the library's types.</summary>
internal static class Formatters
{
    public static void Register(bool chartsAsScriptToo)
    {
        string[] chartTypes = chartsAsScriptToo ? [MediaTypes.Figure, HtmlFormatter.MimeType] : [MediaTypes.Figure];
        Formatter.Register<GenericChart>(WriteFigure, MediaTypes.Figure);
        Formatter.SetPreferredMimeTypesFor(typeof(GenericChart), chartTypes);
        Formatter.Register<ReportCard>((card, writer) => WriteFigure(card.ToChart(), writer), MediaTypes.Figure);
        Formatter.SetPreferredMimeTypesFor(typeof(ReportCard), MediaTypes.Figure);

        foreach (var type in Displays.Types)
        {
            Formatter.Register(type, (value, writer) => writer.Write(Displays.Html(value)), HtmlFormatter.MimeType);
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType);
        }
    }

    private static void WriteFigure(GenericChart chart, TextWriter writer) =>
        writer.Write(GenericChart.toFigureJson(chart));
}
