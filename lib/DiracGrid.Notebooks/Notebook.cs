using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Notebooks;

/// <summary>The library's ties to the running kernel.</summary>
public static class Notebook
{
    private static int _started;

    /// <summary>Cancelled when the reader interrupts the cell. Pass it to a long calculation.</summary>
    public static CancellationToken Interrupt => KernelInvocationContext.Current?.CancellationToken ?? default;

    /// <summary>Makes states, potentials, matrices, frames and charts display well. It is safe to call again.</summary>
    public static void Start()
    {
        // The kernel bundles an older FSharp.Core than Plotly.NET and Deedle ask for, and cannot load a second one.
        if (Interlocked.Exchange(ref _started, 1) == 0)
        {
            AssemblyLoadContext.Default.Resolving += (context, name) =>
                name is { Name: "FSharp.Core", Version: not null } ? context.LoadFromAssemblyName(new AssemblyName(name.Name)) : null;
        }

        RegisterDisplays();
    }

    /// <summary>Progress for a sweep or a spectrum: silent for two seconds, and then a line for each further tenth.</summary>
    public static IProgress<double> Progress() => new PrintedProgress(Console.Out, Stopwatch.StartNew(), TimeSpan.FromSeconds(2));

    /// <summary>Kept out of <see cref="Start"/>, since compiling it loads FSharp.Core.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RegisterDisplays()
    {
        IKernelExtension plotly = new Plotly.NET.Interactive.FormatterKernelExtension();
        plotly.OnLoadAsync(Kernel.Root).GetAwaiter().GetResult();

        // Plotly's own display is a script from the network. VS Code and the book can draw this one without it.
        const string FigureType = "application/vnd.plotly.v1+json";
        Formatter.Register<Plotly.NET.GenericChart>((chart, writer) => writer.Write(Plotly.NET.GenericChart.toFigureJson(chart)), FigureType);
        Formatter.SetPreferredMimeTypesFor(typeof(Plotly.NET.GenericChart), FigureType, HtmlFormatter.MimeType);
        foreach (var type in Displays.Types)
        {
            Formatter.Register(type, (value, writer) => writer.Write(Displays.Html(value)), HtmlFormatter.MimeType);
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType);
        }
    }
}

/// <summary>Prints whole lines, because this kernel gives an updated display a new id and so cannot redraw a bar.</summary>
internal sealed class PrintedProgress(TextWriter writer, Stopwatch clock, TimeSpan patience) : IProgress<double>
{
    private int _tenths;

    public void Report(double value)
    {
        int tenths = (int)(10 * value);
        if (clock.Elapsed < patience || tenths <= _tenths) return;
        _tenths = tenths;
        writer.WriteLine(Invariant($"⏳ {new string('█', tenths).PadRight(10, '░')} {10 * tenths}% after {clock.Elapsed.TotalSeconds:F0} s"));
    }
}
