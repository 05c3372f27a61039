using System.Diagnostics;
using System.Text.Json;

namespace DiracGrid.Workbook.Tests;

/// <summary>A temporary folder with a space in its name, and ways to run programs there.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("work book ").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    public string Out => Path.Combine(Folder, "out");

    private static bool IsCi => Environment.GetEnvironmentVariable("CI") is { Length: > 0 };

    /// <summary>A missing client skips the test, except under CI, which must have installed it.</summary>
    public static string Require(string path, string client)
    {
        if (path is null && IsCi)
            Assert.Fail($"{client} is not installed, and CI must install it.");
        Assert.SkipWhen(path is null, $"{client} is not installed.");
        return path;
    }

    public string Notebook(string name, params string[] cells)
    {
        string path = Path.Combine(Folder, name + ".ipynb");
        var json = cells.Select(source => new
        {
            cell_type = "code",
            execution_count = (int?)null,
            metadata = new { },
            outputs = Array.Empty<int>(),
            source,
        });
        var metadata = new { kernelspec = new { name = KernelIdentity.Name, display_name = "DiracGrid (C#)" } };
        var notebook = new
        {
            cells = json,
            metadata,
            nbformat = 4,
            nbformat_minor = 4,
        };
        File.WriteAllText(path, JsonSerializer.Serialize(notebook));
        return path;
    }

    public Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        return Process.Start(start);
    }

    public Process StartWorkbook(params string[] arguments) =>
        Start(Dotnet.Host, [typeof(Course).Assembly.Location, .. arguments]);

    public static async Task<(int Exit, string Text)> Finish(Process process)
    {
        using (process)
        {
            string[] text = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(),
                process.StandardError.ReadToEndAsync()
            );
            await process.WaitForExitAsync();
            return (process.ExitCode, string.Concat(text).TrimEnd());
        }
    }

    public Task<(int Exit, string Text)> Workbook(params string[] arguments) => Finish(StartWorkbook(arguments));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
