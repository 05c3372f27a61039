using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace DiracGrid.Workbook;

/// <summary>The user's own Chromium, headless and started when first needed, to turn figures into pictures.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome.exe", "msedge.exe"];

    private IBrowser? _browser;
    private IPage? _canvas;

    /// <summary>The program named by CHROMIUM, or else the first one on the PATH or where its installer puts it.</summary>
    public static string? Executable => Candidates(Environment.GetEnvironmentVariable).FirstOrDefault(File.Exists);

    public static IEnumerable<string> Candidates(Func<string, string?> variable)
    {
        if (variable("CHROMIUM") is { Length: > 0 } chosen) return [chosen];
        string[] windowsFolders = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"];
        string[] windowsPrograms = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
        string[] macFolders = ["/Applications", $"{variable("HOME")}/Applications"];
        string[] macPrograms = ["Google Chrome", "Microsoft Edge", "Chromium"];
        var windows = windowsFolders.Select(variable).OfType<string>().SelectMany(folder => windowsPrograms.Select(program => Path.Combine(folder, program)));
        var mac = macFolders.SelectMany(folder => macPrograms.Select(program => $"{folder}/{program}.app/Contents/MacOS/{program}"));
        return [.. Names.SelectMany(OnPath), .. windows, .. mac];
    }

    public static IEnumerable<string> OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name));

    /// <summary>A page that can reach no other machine, and if it is offline not this one either.</summary>
    public async Task<IPage> NewPageAsync(bool isOffline = true)
    {
        // Chromium refuses to start as root with its sandbox on. For everyone else it stays on.
        string[] flags = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>()];
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Executable ?? throw new WorkbookException("The pictures of charts need Chrome, Edge or Chromium. Install one, or set CHROMIUM to its full path."),
            Args = [.. flags, "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\""],
        });
        var page = await _browser.NewPageAsync();
        await page.SetOfflineModeAsync(isOffline);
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
