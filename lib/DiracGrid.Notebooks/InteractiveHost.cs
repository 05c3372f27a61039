using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Notebooks;

/// <summary>The library's ties to the kernel of .NET Interactive.</summary>
internal sealed class InteractiveHost : ICellHost
{
    /// <summary>1 once <see cref="Start"/> has been called.</summary>
    private int _started;

    public CancellationToken Interrupt => KernelInvocationContext.Current?.CancellationToken ?? default;

    private static bool IsUnderWorkbook => Environment.GetEnvironmentVariable("DIRACGRID_STDIO") is not null;

    public void Start()
    {
        bool isFirstCall = Interlocked.Exchange(ref _started, 1) == 0;
        if (isFirstCall)
        {
            AssemblyLoadContext.Default.Resolving += UseKernelsFSharpCore;
            ShareWithFSharp();

            // A cell that read the console would take the kernel's next command.
            if (IsUnderWorkbook)
                Console.SetIn(TextReader.Null);
        }

        RegisterDisplays();
    }

    /// <remarks>Outside a kernel it draws nothing.</remarks>
    public Action<string> NewProgressLine()
    {
        KernelInvocationContext? cell = KernelInvocationContext.Current;
        string id = Guid.NewGuid().ToString();
        bool isShown = false;

        void Draw(string text)
        {
            // The kernel's own Update makes a new id each time, so the events are raised here.
            FormattedValue[] forms = [new(PlainTextFormatter.MimeType, text)];
            if (IsUnderWorkbook)
                forms = [.. forms, new(MediaTypes.Progress, text)];
            if (isShown)
                cell?.Publish(new DisplayedValueUpdated(text, id, cell.Command, forms));
            else
                cell?.Publish(new DisplayedValueProduced(text, cell.Command, forms, id));
            isShown = true;
        }

        return Draw;
    }

    /// <summary>
    /// The kernel ships an older FSharp.Core than Plotly.NET and Deedle ask for, and cannot load a second one.
    /// </summary>
    private static Assembly? UseKernelsFSharpCore(AssemblyLoadContext context, AssemblyName wanted)
    {
        if (wanted.Name != "FSharp.Core" || wanted.Version is null)
            return null;

        // A name without a version accepts the one that is there.
        return context.LoadFromAssemblyName(new AssemblyName(wanted.Name));
    }

    /// <summary>
    /// F# has references of its own. They are added before its first cell, so that nobody else waits for its compiler.
    /// </summary>
    private static void ShareWithFSharp()
    {
        var settings = typeof(Notebook).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        string[] names = settings.Single(setting => setting.Key == "CellAssemblies").Value!.Split(',');
        string folder = Path.GetDirectoryName(typeof(Notebook).Assembly.Location) ?? "";
        var files = names.Select(name => Path.Combine(folder, name + ".dll")).Where(File.Exists);
        string references = string.Concat(files.Select(file => $"#r @\"{file}\"\n"));
        Kernel.Root?.FindKernelByName("fsharp")?.DeferCommand(new SubmitCode(references));
    }

    /// <summary>Kept out of <see cref="Start"/>, since compiling it loads FSharp.Core.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RegisterDisplays()
    {
        IKernelExtension plotly = new Plotly.NET.Interactive.FormatterKernelExtension();
        plotly.OnLoadAsync(Kernel.Root).GetAwaiter().GetResult();

        // Plotly's own display is a script from the network. VS Code and the book can draw a figure without it.
        Formatters.Register(chartsAsScriptToo: !IsUnderWorkbook);
    }
}
