using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace DiracGrid.Workbook;

/// <summary>The user's own Chromium, headless and started when first needed, to turn figures into pictures.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe", "msedge.exe"];

    private IBrowser? _browser;
    private IPage? _canvas;

    /// <summary>The program named by CHROMIUM, or else the first one on the PATH.</summary>
    public static string? Executable => (Environment.GetEnvironmentVariable("CHROMIUM") is { Length: > 0 } chosen ? [chosen] : Names.SelectMany(OnPath)).FirstOrDefault(File.Exists);

    public static IEnumerable<string> OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name));

    /// <summary>A page with no network.</summary>
    public async Task<IPage> NewPageAsync()
    {
        // Chromium refuses to start as root with its sandbox on. For everyone else it stays on.
        string[] flags = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>()];
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Executable ?? throw new WorkbookException("The pictures of charts need Chromium or Chrome. Put it on the PATH, or set CHROMIUM to its full path."),
            Args = flags,
        });
        var page = await _browser.NewPageAsync();
        await page.SetOfflineModeAsync(true);
        return page;
    }

    /// <summary>The figure as a PNG, in base 64.</summary>
    public async Task<string> PictureAsync(JsonObject figure)
    {
        if (_canvas is null)
        {
            _canvas = await NewPageAsync();
            await _canvas.AddScriptTagAsync(new AddTagOptions { Content = StagedLibrary.PlotlyScript() });
        }

        string address = await _canvas.EvaluateFunctionAsync<string>(
            "text => { const figure = JSON.parse(text); return Plotly.toImage(figure, { format: 'png', width: 820, height: figure.layout.height ?? 420 }); }", figure.ToJsonString());
        return address[(address.IndexOf(',', StringComparison.Ordinal) + 1)..];
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null) await _browser.DisposeAsync();
    }
}
