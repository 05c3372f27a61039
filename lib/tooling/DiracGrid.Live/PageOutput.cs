using System.Text;
using DiracGrid.Cells;
using DiracGrid.Notebooks;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Live;

/// <summary>Passes on to the page what cells print and display, formatted as the kernel does it.</summary>
internal sealed class PageOutput : ICellHost, IDisposable
{
    private readonly IPage _page;
    private readonly IDisposable _subscription;

    private int _results;
    private string? _lastId;

    public PageOutput(IPage page)
    {
        _page = page;
        _subscription = Formatter.SubscribeToDisplayedValues(shown =>
            Show(_lastId = shown.DisplayId, shown.FormattedValues)
        );
        Guard.OnShown = shown => CellValue.KeepId(shown, _lastId);
        Console.SetOut(new Printer(page, "stdout"));
        Console.SetError(new Printer(page, "stderr"));
        Notebook.Host = this;
    }

    public CancellationToken Interrupt => Guard.Token;

    public void Start()
    {
        Formatters.Register(chartsAsScriptToo: false);
        CellValue.ShowNumbersAsText();
    }

    public Action<string> NewProgressLine() => text => _page.Display(id: "", [MediaTypes.Progress], [text]);

    /// <summary>Shows the value of a cell's last expression.</summary>
    public void ShowResult(IReadOnlyList<FormattedValue> forms) => Show($"{++_results}", forms);

    public void Dispose() => _subscription.Dispose();

    private void Show(string id, IReadOnlyList<FormattedValue> forms) =>
        _page.Display(id, [.. forms.Select(form => form.MimeType)], [.. forms.Select(form => form.Value)]);

    /// <summary><see cref="CellConsole"/> stands in front of it, and hands it whole strings.</summary>
    private sealed class Printer(IPage page, string stream) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value) => page.Print(stream, value ?? "");
    }
}
