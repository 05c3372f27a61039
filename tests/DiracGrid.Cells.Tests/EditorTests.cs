namespace DiracGrid.Cells.Tests;

public sealed class EditorTests : CellScenarios, IDisposable
{
    private readonly FakeEditor _editor = new();

    public void Dispose() => _editor.Dispose();

    protected override Task<ShownCell> SendAsync(string code, string id, bool stopsWhenItPrints) =>
        _editor.RunAsync(code, id, stopsWhenItPrints);
}
