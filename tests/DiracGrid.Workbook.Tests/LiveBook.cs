namespace DiracGrid.Workbook.Tests;

/// <summary>The students' copy of the course with its live book. The tests share one.</summary>
public sealed class LiveBook : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Lazy<Task<(int Exit, string Text)>> _writing;

    public LiveBook() => _writing = new(() => _scratch.Workbook("handout", "our class", "--live"));

    public async Task<string> FolderAsync()
    {
        Scratch.Require(Chromium.Executable, "Chromium");
        var (exit, text) = await _writing.Value;
        Assert.True(exit == 0, text);
        return Path.Combine(_scratch.Folder, "our class", "out");
    }

    public void Dispose() => _scratch.Dispose();
}
