using Microsoft.DotNet.Interactive.Formatting;
using GenericChart = Plotly.NET.GenericChart;

namespace DiracGrid.Notebooks;

/// <summary>Tells the formatter, which the kernel and the browser share, how to show the library's types.</summary>
internal static class Formatters
{
    /// <summary>The MIME type of a Plotly figure as plain data.</summary>
    private const string FigureType = "application/vnd.plotly.v1+json";

    public static void Register(bool chartsAsScriptToo)
    {
        string[] chartTypes = chartsAsScriptToo ? [FigureType, HtmlFormatter.MimeType] : [FigureType];
        Formatter.Register<GenericChart>(WriteFigure, FigureType);
        Formatter.SetPreferredMimeTypesFor(typeof(GenericChart), chartTypes);
        Formatter.Register<ReportCard>((card, writer) => WriteFigure(card.ToChart(), writer), FigureType);
        Formatter.SetPreferredMimeTypesFor(typeof(ReportCard), FigureType);

        foreach (var type in Displays.Types)
        {
            Formatter.Register(type, (value, writer) => writer.Write(Displays.Html(value)), HtmlFormatter.MimeType);
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType);
        }
    }

    private static void WriteFigure(GenericChart chart, TextWriter writer) =>
        writer.Write(GenericChart.toFigureJson(chart));
}
