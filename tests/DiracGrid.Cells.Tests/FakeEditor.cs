using System.Text;

namespace DiracGrid.Cells.Tests;

/// <summary>What an editor and the kernel do with an <see cref="EditorSession"/>, on the engine that needs no kernel.</summary>
internal sealed class FakeEditor : IDisposable
{
    private readonly EditorSession _session = new(new BrowserEngine(FakePage.References));

    /// <summary>It takes what is displayed, and lends the library its token.</summary>
    private readonly FakePage _page = new();

    private int _count;

    public async Task<ShownCell> RunAsync(string code, string id, bool stopsWhenItPrints = false)
    {
        using var stop = new CancellationTokenSource();
        Guard.IsStopping = false;
        _page.OnPrint = () =>
        {
            Guard.IsStopping = stopsWhenItPrints;
            if (stopsWhenItPrints)
                stop.Cancel();
        };

        var warnings = new StringBuilder();
        var source = new Source($"[{++_count}]", code, LinesAbove: 0);
        var outcome = await _session.RunAsync(
            source,
            id,
            _session.Runner.Save(),
            line => warnings.Append(line + "\n"),
            stop.Token
        );
        return new ShownCell(_count, outcome.Result?[0].Value, $"{warnings}", outcome.Error);
    }

    public void Dispose() => _page.Dispose();
}
