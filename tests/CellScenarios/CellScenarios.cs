namespace DiracGrid;

/// <summary>What an editor shows after a cell has run.</summary>
/// <param name="Count">The number beside the cell.</param>
/// <param name="Value">Its last expression as text, or null.</param>
/// <param name="Warnings">What it has printed to standard error.</param>
/// <param name="Error">Why it has failed, or null.</param>
public sealed record ShownCell(int Count, string Value, string Warnings, string Error);

/// <summary>A student's edits and mistakes. They are played in-process on the browser's engine, and on the real kernel.</summary>
/// <remarks>Tests may share a kernel, so § in a cell stands for a number that no other test has.</remarks>
public abstract partial class CellScenarios
{
    private static int _tests;

    private readonly string _suffix = $"{Interlocked.Increment(ref _tests)}";

    /// <param name="code">The cell.</param>
    /// <param name="id">The editor's name for it. VS Code and JupyterLab send one, and nbconvert does not.</param>
    /// <param name="stopsWhenItPrints">Whether Stop is pressed at its first printed output.</param>
    protected abstract Task<ShownCell> SendAsync(string code, string id, bool stopsWhenItPrints);

    protected string Own(string text) => text.Replace("§", _suffix);

    protected Task<ShownCell> RunAsync(string code, string id = null, bool stopsWhenItPrints = false) =>
        SendAsync(Own(code), id is null ? null : id + _suffix, stopsWhenItPrints);

    /// <summary>Runs a cell that must give no warning, and returns its value.</summary>
    protected async Task<string> FreshAsync(string code, string id = null)
    {
        var shown = await RunAsync(code, id);
        Assert.Null(shown.Error);
        Assert.Equal("", shown.Warnings);
        return shown.Value;
    }

    /// <summary>Runs cells that must give no warning, each written as "id: code". Returns the last one's value.</summary>
    protected async Task<string> AllFreshAsync(params string[] cells)
    {
        string value = null;
        foreach (string[] cell in cells.Select(cell => cell.Split(": ", 2)))
            value = await FreshAsync(cell[1], cell[0] == "" ? null : cell[0]);
        return value;
    }

    protected async Task AssertStaleAsync(string code, string pattern, string id = null) =>
        Assert.Matches($@"\A⚠ {Own(pattern)}.*\n\z", (await RunAsync(code, id)).Warnings);

    protected async Task<string> ErrorAsync(string code) => Assert.IsType<string>((await RunAsync(code)).Error);
}
