using System.Diagnostics;
using WebDriverBiDi;
using WebDriverBiDi.BrowsingContext;
using WebDriverBiDi.Script;

namespace DiracGrid.Workbook.Tests;

/// <summary>Debian's Firefox, headless, with one page. It can look up no name.</summary>
internal sealed class Firefox : IAsyncDisposable
{
    private const string Listening = "WebDriver BiDi listening on ";

    private readonly Scratch _profile = new();
    private readonly BiDiDriver _driver = new(TimeSpan.FromMinutes(5));
    private Process _process;
    private string _page;

    public async Task OpenAsync(string address)
    {
        string program = Scratch.Require(Files.OnPath("firefox-esr").FirstOrDefault(File.Exists), "Firefox");
        File.WriteAllText(
            Path.Combine(_profile.Folder, "user.js"),
            """user_pref("network.dns.disabled", true); user_pref("network.proxy.type", 0);"""
        );
        _profile.Variables["HOME"] = _profile.Folder;
        _process = _profile.Start(program, "--headless", "--profile", _profile.Folder, "--remote-debugging-port", "0");
        string line = "";
        while (!line.StartsWith(Listening, StringComparison.Ordinal))
            line = await _process.StandardError.ReadLineAsync() ?? throw new IOException("Firefox has not started.");
        _ = Task.WhenAll(_process.StandardError.ReadToEndAsync(), _process.StandardOutput.ReadToEndAsync());

        await _driver.StartAsync($"{line[Listening.Length..]}/session");
        await _driver.Session.NewSessionAsync(new());
        _page = (await _driver.BrowsingContext.CreateAsync(new(CreateType.Tab))).BrowsingContextId;
        await _driver.BrowsingContext.NavigateAsync(new(_page, address) { Wait = ReadinessState.Complete });
    }

    /// <summary>The text that an expression gives, or promises.</summary>
    public async Task<string> EvaluateAsync(string expression)
    {
        var result = await _driver.Script.EvaluateAsync(new(expression, new ContextTarget(_page), awaitPromise: true));
        Assert.False(result is EvaluateResultException, (result as EvaluateResultException)?.ExceptionDetails.Text);
        return ((StringRemoteValue)((EvaluateResultSuccess)result).Result).Value;
    }

    public async ValueTask DisposeAsync()
    {
        await _driver.DisposeAsync();
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
        _process?.Dispose();
        _profile.Dispose();
    }
}
