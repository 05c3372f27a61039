using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>A kernel in any folder, in which the lessons' setup.csx has been run before the first cell.</summary>
internal sealed partial class LibraryKernel : IDisposable
{
    private const string ImportSetUp = "#!import setup.csx";

    /// <summary>
    /// The kernel has no command to forget. Its state is an immutable chain of submissions, so this cell puts an
    /// earlier link back.
    /// </summary>
    private const string RestoreFirstState = """
        {
            var cell = Microsoft.DotNet.Interactive.KernelInvocationContext.Current;
            var kernel = cell.HandlingKernel;
            var state = kernel.GetType().GetProperty("ScriptState");
            object start = AppContext.GetData("DiracGrid.Start") ?? state.GetValue(kernel);
            AppContext.SetData("DiracGrid.Start", start);
            cell.OnComplete(_ => state.SetValue(kernel, start));
        }
        """;

    private readonly string _folder;
    private readonly string _loadedSetUp = SetUpNow();
    private bool _hasTimedOut;

    public LibraryKernel(string folder, long? maxHeap = null)
    {
        _folder = folder;
        Session = new KernelSession(folder, maxHeap);
        Loaded = StartAsync();
    }

    public KernelSession Session { get; }

    /// <summary>False after a timeout or a crash.</summary>
    public bool IsSound => !_hasTimedOut && !Session.Ended.IsCompleted;

    /// <summary>Completes when the library is loaded, with null, or else with what went wrong.</summary>
    public Task<string?> Loaded { get; }

    /// <summary>Runs one cell and reports its events. Returns its error, or null.</summary>
    /// <param name="code">The cell.</param>
    /// <param name="parameters">What the step in the kernel is told of it: its "id" and "count", or its "number".</param>
    /// <param name="report">Told each event.</param>
    /// <param name="stop">Ends the cell, which then fails.</param>
    public async Task<string?> SubmitAsync(
        string code,
        Dictionary<string, string> parameters,
        Action<string, JsonNode> report,
        CancellationToken stop
    )
    {
        if (await Loaded is { } failure)
            return failure;

        // A lesson's own set-up line then has nothing left to do, unless the library or the scripts have changed since.
        if (SetUpLine().IsMatch(code) && !HasOwnSetUp())
        {
            string? reloadFailure = SetUpNow() == _loadedSetUp ? null : await LoadAsync();
            if (reloadFailure is not null)
                return reloadFailure;

            code = SetUpLine().Replace(code, "");
        }

        return await Session.SendAsync("SubmitCode", new { code, parameters }, report, stop);
    }

    /// <summary>
    /// Runs one cell and collects its outputs. After a timeout or a crash the kernel is of no further use.
    /// </summary>
    public async Task<CellResult> RunAsync(
        string code,
        TimeSpan timeout,
        CancellationToken cancellation,
        int? number = null
    )
    {
        var outputs = new CellOutputs();
        try
        {
            await Loaded.WaitAsync(cancellation);
            Dictionary<string, string> parameters = number is null ? [] : new() { ["number"] = $"{number}" };
            var cell = SubmitAsync(code, parameters, (kind, body) => outputs.Add(kind, body), CancellationToken.None);
            string? error = await cell.WaitAsync(timeout, cancellation);
            return outputs.ToResult(error);
        }
        catch (TimeoutException)
        {
            _hasTimedOut = true;
            return outputs.ToResult(
                $"The cell was still running after {timeout.TotalSeconds} s, and was stopped. "
                    + "Use --timeout to allow more."
            );
        }
    }

    /// <summary>
    /// Forgets all that C# cells have declared since the first call of this. Returns whether that worked.
    /// </summary>
    public async Task<bool> ForgetAsync()
    {
        string? failure = await Loaded ?? await Session.SubmitAsync(RestoreFirstState);
        return failure is null;
    }

    public void Dispose() => Session.Dispose();

    /// <summary>A text that changes whenever the library or the set-up scripts do.</summary>
    private static string SetUpNow()
    {
        string setUp = Path.Combine(Course.Notebooks, "setup.csx");
        string checks = Path.Combine(Course.Notebooks, "checks.csx");
        string[] files = [StagedLibrary.Current, setUp, checks];
        return string.Concat(files.Where(File.Exists).Select(File.ReadAllText));
    }

    /// <summary>Loads the library, and then puts the step of DiracGrid.Cells in front of every later cell.</summary>
    private async Task<string?> StartAsync()
    {
        string step = Path.Combine(AppContext.BaseDirectory, "DiracGrid.Cells.dll");
        string install = $"#r \"{step}\"\nDiracGrid.Cells.CellStep.Install(\"{Session.StopPipe}\");";
        return await LoadAsync() ?? await Session.SubmitAsync(install);
    }

    private bool HasOwnSetUp() =>
        File.Exists(Path.Combine(_folder, "setup.csx")) && !Files.AreSame(_folder, Course.Notebooks);

    /// <summary>
    /// The script's paths start from its own folder, so a kernel elsewhere visits that folder and comes back.
    /// </summary>
    private async Task<string?> LoadAsync()
    {
        if (Files.AreSame(_folder, Course.Notebooks))
            return await Session.SubmitAsync(ImportSetUp);

        string? loadFailure = await EnterAsync(Course.Notebooks) ?? await Session.SubmitAsync(ImportSetUp);
        string? returnFailure = await EnterAsync(_folder);
        return returnFailure ?? loadFailure;
    }

    private Task<string?> EnterAsync(string folder)
    {
        string literal = JsonSerializer.Serialize(folder);
        return Session.SubmitAsync($"System.Environment.CurrentDirectory = {literal};");
    }

    [GeneratedRegex(@"^#!import setup\.csx[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex SetUpLine();
}
