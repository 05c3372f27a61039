namespace DiracGrid.Workbook.Tests;

[Trait("Speed", "Slow")]
public sealed class JupyterTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory(Explicit = true)]
    [InlineData("test_kernel.py")]
    [InlineData("test_tweaks.py")]
    public async Task The_kernel_passes_the_tests_of_a_real_client(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The ports are read from /proc.");
        _scratch.Variables["JUPYTER_DATA_DIR"] = _scratch.Folder;
        var installed = await _scratch.Workbook("install");
        Assert.Equal(0, installed.Exit);
        Assert.Contains("jupyter.completionTriggerCharacters", installed.Text);
        string tests = Path.Combine(Course.Root, "tests", "DiracGrid.Workbook.Tests", "clients", script);
        var (exit, text) = await Scratch.Finish(_scratch.Start(await PythonWith("jupyter_kernel_test"), "-B", tests));
        Assert.True(exit == 0, text);
    }

    [Theory]
    [InlineData("0.0.0.0", "secret", "only on tcp, on loopback")]
    [InlineData("127.0.0.1", "", "only signed messages")]
    public async Task An_open_or_unsigned_connection_is_refused(string ip, string key, string message)
    {
        File.WriteAllText(
            Path.Combine(_scratch.Folder, "c.json"),
            $$"""{ "transport": "tcp", "ip": "{{ip}}", "key": "{{key}}" }"""
        );
        Assert.Contains(message, (await _scratch.Workbook(FrontEnd.Command, "c.json")).Text);
    }

    [Theory(Explicit = true)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Nbconvert_executes_a_lesson_through_the_kernelspec(bool ofVersion1)
    {
        string nbconvert = Scratch.Require(
            Files.OnPath("jupyter-nbconvert").FirstOrDefault(File.Exists),
            "jupyter-nbconvert"
        );
        _scratch.Variables["JUPYTER_DATA_DIR"] = _scratch.Folder;
        string spec = KernelSpec.Register(_scratch.Folder);
        string[] argv =
        [
            Dotnet.Host,
            KernelTool.Assembly,
            "jupyter",
            "{connection_file}",
            "--default-kernel",
            "csharp",
            "--http-local-only",
        ];
        var env = KernelTool
            .Variables.Where(variable => variable.Key.StartsWith("DOTNET_INTERACTIVE", StringComparison.Ordinal))
            .ToDictionary();
        var specOfVersion1 = new
        {
            argv,
            display_name = "DiracGrid (C#)",
            language = "csharp",
            env,
        };
        if (ofVersion1)
            File.WriteAllText(spec, System.Text.Json.JsonSerializer.Serialize(specOfVersion1));
        string lesson = LessonRuns.Saved("01-start").Path;
        var process = _scratch.Start(nbconvert, "--to", "notebook", "--execute", "--output-dir", _scratch.Out, lesson);
        var (exit, text) = await Scratch.Finish(process);
        Assert.True(exit == 0, text);
        var outputs = new Notebook(Path.Combine(_scratch.Out, "01-start.ipynb"))
            .Cells.SelectMany(cell => cell.Outputs)
            .ToList();
        Assert.Contains(outputs, output => output.Text == "36 of 36 entries of Table II within 0.001 MeV");
        Assert.Contains(outputs, output =>
            output.Node["data"]?["application/vnd.plotly.v1+json"] is not null && !output.HasPicture
        );
    }

    [Fact(Explicit = true)]
    public async Task Nbformat_validates_every_lesson()
    {
        const string Script = """
            import json, sys, nbformat
            for path in sys.argv[1:]: nbformat.validate(json.load(open(path, encoding='utf-8')))
            """;
        Assert.Equal(
            (0, ""),
            await Scratch.Finish(_scratch.Start(await PythonWith("nbformat"), ["-c", Script, .. Course.Lessons]))
        );
    }

    [Fact]
    public void The_kernelspec_replaces_nobody_elses()
    {
        string path = KernelSpec.Register(_scratch.Folder);
        Assert.Equal(path, KernelSpec.Register(_scratch.Folder));
        File.WriteAllText(path, "{}");
        Assert.Contains(
            "left alone",
            Assert.Throws<WorkbookException>(() => KernelSpec.Register(_scratch.Folder)).Message
        );
        Assert.Equal("{}", File.ReadAllText(path));
    }

    [Fact]
    public void An_old_copy_is_removed_only_when_no_kernelspec_names_it()
    {
        string stage = Directory.CreateDirectory(Path.Combine(_scratch.Folder, "stage")).FullName;
        string spec = Path.Combine(_scratch.Folder, "kernel.json");
        File.WriteAllText(spec, "{ \"argv\": [\"stage/named/DiracGrid.Workbook.dll\"] }");
        foreach (string name in new[] { "named", "replaced", "of-version-2" })
        {
            var copy = Directory.CreateDirectory(Path.Combine(stage, name));
            if (name != "of-version-2")
                File.WriteAllLines(Path.Combine(copy.FullName, "kernelspecs.txt"), [spec, spec + ".deleted"]);
            copy.LastWriteTimeUtc = DateTime.UtcNow.AddDays(-30);
        }

        string added = Stage.Copy([spec], stage, KernelCommand.MayBeNamed);
        Assert.Equal(
            ["named", "of-version-2"],
            Directory.GetDirectories(stage).Select(Path.GetFileName).Except([added]).Order()
        );
    }

    private async Task<string> PythonWith(string module)
    {
        foreach (string candidate in Files.OnPath("python3").Where(File.Exists))
        {
            var (exit, _) = await Scratch.Finish(_scratch.Start(candidate, "-c", $"import {module}"));
            if (exit == 0)
                return candidate;
        }
        return Scratch.Require(path: null, $"Python's {module}");
    }
}
