using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>A kernel in any folder, in which the lessons' setup.csx has been run before the first cell.</summary>
internal sealed partial class LibraryKernel : IDisposable
{
    private readonly string _folder;
    private readonly string _loadedSetUp = SetUpNow();

    public LibraryKernel(string folder)
    {
        _folder = folder;
        Session = new KernelSession(folder);
        Loaded = LoadAsync();
    }

    public KernelSession Session { get; }

    /// <summary>Completes when the library is loaded, with null, or else with what went wrong.</summary>
    public Task<string?> Loaded { get; }

    /// <summary>Runs one cell and reports its events. Returns its error, or null.</summary>
    public async Task<string?> SubmitAsync(string code, Action<string, JsonNode> report)
    {
        if (await Loaded is { } failure) return failure;

        // A lesson's own set-up line then has nothing left to do, unless the library or the scripts have changed since.
        if (SetUpLine().IsMatch(code) && !HasOwnSetUp())
        {
            if (SetUpNow() != _loadedSetUp && await LoadAsync() is { } changed) return changed;
            code = SetUpLine().Replace(code, "");
        }

        return await Session.SubmitAsync(code, report);
    }

    /// <summary>Runs one cell and collects its outputs. After a timeout or a crash the kernel is of no further use.</summary>
    public async Task<CellResult> RunAsync(string code, TimeSpan timeout, CancellationToken cancellation)
    {
        var result = new CellResult();
        try
        {
            await Loaded.WaitAsync(cancellation);
            return await SubmitAsync(code, result.Add).WaitAsync(timeout, cancellation) is { } error ? result.Fail(error) : result;
        }
        catch (TimeoutException)
        {
            return result.Fail($"The cell was still running after {timeout.TotalSeconds} s, and was stopped. Use --timeout to allow more.");
        }
    }

    /// <summary>Forgets all that C# cells have declared since the first call of this.</summary>
    /// <remarks>The kernel has no command for that. Its state is an immutable chain of submissions, so an earlier link is put back.</remarks>
    public async Task<bool> ForgetAsync() => await Loaded is null && await Session.SubmitAsync("""
        {
            var cell = Microsoft.DotNet.Interactive.KernelInvocationContext.Current;
            var (kernel, state) = (cell.HandlingKernel, cell.HandlingKernel.GetType().GetProperty("ScriptState"));
            object start = AppContext.GetData("DiracGrid.Start") ?? state.GetValue(kernel);
            AppContext.SetData("DiracGrid.Start", start);
            cell.OnComplete(_ => state.SetValue(kernel, start));
        }
        """) is null;

    public void Dispose() => Session.Dispose();

    private static string SetUpNow() => string.Concat(
        new[] { StagedLibrary.Current, Path.Combine(Checkout.Notebooks, "setup.csx"), Path.Combine(Checkout.Notebooks, "checks.csx") }.Where(File.Exists).Select(File.ReadAllText));

    private bool HasOwnSetUp() => File.Exists(Path.Combine(_folder, "setup.csx")) && Files.RealPath(_folder) != Files.RealPath(Checkout.Notebooks);

    /// <summary>The script's paths start from its own folder, so a kernel elsewhere visits that folder and comes back.</summary>
    private async Task<string?> LoadAsync()
    {
        const string Import = "#!import setup.csx";
        Task<string?> Enter(string folder) => Session.SubmitAsync($"System.Environment.CurrentDirectory = {JsonSerializer.Serialize(folder)};");
        if (_folder == Checkout.Notebooks) return await Session.SubmitAsync(Import);
        string? failure = await Enter(Checkout.Notebooks) ?? await Session.SubmitAsync(Import);
        return await Enter(_folder) ?? failure;
    }

    [GeneratedRegex(@"^#!import setup\.csx[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex SetUpLine();
}
