using System.Collections.Concurrent;
using PuppeteerSharp;

namespace DiracGrid.Workbook.Tests;

/// <summary>A live page as its reader uses it: by its buttons, fields and keys. A cell is known by the number beside it.</summary>
internal sealed class LivePage(IPage page)
{
    /// <summary>A function that pastes text at the cursor.</summary>
    public const string Paste = """
        text => {
          const clipboardData = new DataTransfer();
          clipboardData.setData('text/plain', text);
          document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
        }
        """;

    private static readonly WaitForFunctionOptions Patiently = new() { Timeout = 300_000, PollingInterval = 50 };

    public IPage Page => page;

    public List<string> ScriptErrors { get; } = [];

    /// <summary>Every address that the page has asked for.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<LivePage> OpenAsync(IPage page, string address)
    {
        var live = new LivePage(page);
        page.PageError += (_, error) => live.ScriptErrors.Add(error.Message);
        page.Request += (_, sent) => live.Requests.Enqueue(sent.Request.Url);
        await page.SetViewportAsync(new() { Width = 1280, Height = 900 });
        await page.GoToAsync(address);
        return live;
    }

    public static string Address(string folder, string file, string query = "") =>
        new Uri(Path.Combine(folder, file)).AbsoluteUri + query;

    public Task<string[]> TextsAsync(string selector, string property = "innerText") =>
        page.EvaluateFunctionAsync<string[]>(
            $"all => [...document.querySelectorAll(all)].map(one => `${{one.{property}}}`)",
            selector
        );

    public async Task<string> OutputAsync(int cell) => (await TextsAsync(".runnable > .outputs"))[cell - 1].Trim();

    /// <summary>The text of a cell whose editor has not been opened.</summary>
    public async Task<string> SourceAsync(int cell) =>
        (await TextsAsync(".runnable > .code", "querySelector('pre')?.textContent"))[cell - 1].Trim();

    public Task UntilAsync(string condition) => page.WaitForExpressionAsync(condition, Patiently);

    /// <summary>Waits until nothing runs, and returns what the bar says.</summary>
    public async Task<string> IdleAsync()
    {
        await UntilAsync("document.querySelector('main').dataset.busy !== 'true'");
        return (await TextsAsync(".live-bar [role=status]"))[0];
    }

    /// <param name="name">The button's text, or what a screen reader calls it.</param>
    public async Task PressAsync(string name)
    {
        const string Find =
            "name => [...document.querySelectorAll('button')].find(one => (one.ariaLabel ?? one.textContent) === name)";
        var button = (IElementHandle)await page.EvaluateFunctionHandleAsync(Find, name);
        await button.FocusAsync();
        await page.Keyboard.PressAsync("Enter");
    }

    public async Task SetAsync(string parameter, string value)
    {
        await page.FocusAsync($"input[name={parameter}]");
        await ReplaceAllAsync(value);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Pastes over the cell's text, and leaves the cursor in it.</summary>
    public async Task EditAsync(int cell, string source)
    {
        // The editor takes a paste a moment later. It keeps its lines in any order, and has spaces of its own.
        const string IsShown = """
            text => {
              const lines = [...document.activeElement.closest('.monaco-editor').querySelectorAll('.view-line')];
              const shown = lines.sort((a, b) => a.offsetTop - b.offsetTop).map(line => line.textContent).join('');
              return shown.replace(/\s/g, '') === text.replace(/\s/g, '');
            }
            """;
        await PressAsync($"Edit cell [{cell}]");
        await UntilAsync("document.activeElement.closest('.monaco-editor')");
        await ChordAsync("Control", "a");
        await page.EvaluateFunctionAsync(Paste, source);
        await page.WaitForFunctionAsync(IsShown, source);
    }

    public async Task<string> EditAndRunAsync(int cell, string source)
    {
        await EditAsync(cell, source);
        await ChordAsync("Shift", "Enter");
        await UntilAsync("document.querySelector('main').dataset.busy === 'true'");
        await IdleAsync();
        return await OutputAsync(cell);
    }

    public async Task ReplaceAllAsync(string text)
    {
        await ChordAsync("Control", "a");
        await page.Keyboard.TypeAsync(text);
    }

    public async Task ChordAsync(string held, string key)
    {
        await page.Keyboard.DownAsync(held);
        await page.Keyboard.PressAsync(key);
        await page.Keyboard.UpAsync(held);
    }

    /// <summary>Presses Download in Chromium, and returns the path of the file.</summary>
    public async Task<string> DownloadAsync(string folder)
    {
        Directory.CreateDirectory(folder);
        await page.Client.SendAsync("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = folder });
        await PressAsync("Download");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (Directory.GetFiles(folder, "*.ipynb").Length == 0)
            await Task.Delay(50, patience.Token);
        return Directory.GetFiles(folder, "*.ipynb").Single();
    }
}
