namespace DiracGrid.Workbook.Tests;

[Collection(nameof(UsesKernel))]
public sealed class JupyterTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Nbconvert_executes_a_lesson_through_the_registered_kernel()
    {
        string nbconvert = Scratch.Require(Chromium.OnPath("jupyter-nbconvert").FirstOrDefault(File.Exists), "jupyter-nbconvert");
        _scratch.Variables["JUPYTER_DATA_DIR"] = _scratch.Folder;
        Assert.Equal(0, (await _scratch.Workbook("install")).Exit);
        var (exit, text) = await Scratch.Finish(_scratch.Start(nbconvert, "--to", "notebook", "--execute", "--output-dir", _scratch.Out, LessonRuns.Saved("01-start").Path));
        Assert.True(exit == 0, text);
        var outputs = new Notebook(Path.Combine(_scratch.Out, "01-start.ipynb")).Cells.SelectMany(cell => cell.Outputs).ToList();
        Assert.Contains(outputs, output => output.Text == "36 of 36 entries of Table II within 0.001 MeV");
        Assert.Contains(outputs, output => output.Node["data"]?["application/vnd.plotly.v1+json"] is not null && !output.HasPicture);
    }

    [Fact]
    public async Task Nbformat_validates_every_lesson()
    {
        string python = null;
        foreach (string candidate in Chromium.OnPath("python3").Where(File.Exists))
            python ??= (await Scratch.Finish(_scratch.Start(candidate, "-c", "import nbformat"))).Exit == 0 ? candidate : null;
        const string Script = "import json, sys, nbformat\nfor path in sys.argv[1:]: nbformat.validate(json.load(open(path, encoding='utf-8')))";
        Assert.Equal((0, ""), await Scratch.Finish(_scratch.Start(Scratch.Require(python, "Python's nbformat"), ["-c", Script, .. Checkout.Lessons])));
    }

    [Fact]
    public void The_kernelspec_is_loopback_only_and_replaces_nobody_elses()
    {
        string path = KernelTool.Register(_scratch.Folder);
        Assert.Contains("\"--http-local-only\"", File.ReadAllText(path));
        Assert.Equal(path, KernelTool.Register(_scratch.Folder));
        File.WriteAllText(path, "{}");
        Assert.Contains("left alone", Assert.Throws<WorkbookException>(() => KernelTool.Register(_scratch.Folder)).Message);
        Assert.Equal("{}", File.ReadAllText(path));
    }
}
