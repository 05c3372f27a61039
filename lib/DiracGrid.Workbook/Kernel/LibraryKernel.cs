using System.Text.Json;
using System.Text.Json.Nodes;
using DiracGrid.Cells;

namespace DiracGrid.Workbook;

/// <summary>A kernel in any folder, in which the lessons' setup.csx has been run before the first cell.</summary>
internal sealed class LibraryKernel : IDisposable
{
    private const string ImportSetUp = $"#!import {Directives.SetUpScript}";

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
    /// <param name="parameters">Which cell it is, under the names in <see cref="CellParameters"/>.</param>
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
        if (Directives.SetUpImportedBy(code) is { } path && !IsOwnSetUp(path))
        {
            string? reloadFailure = SetUpNow() == _loadedSetUp ? null : await LoadAsync();
            if (reloadFailure is not null)
                return reloadFailure;

            code = Directives.WithoutSetUp(code);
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
            Dictionary<string, string> parameters = number is null
                ? []
                : new() { [CellParameters.Number] = $"{number}" };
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

    public void Dispose() => Session.Dispose();

    /// <summary>A text that changes whenever the library or the set-up scripts do.</summary>
    private static string SetUpNow()
    {
        string setUp = Path.Combine(Course.Notebooks, Directives.SetUpScript);
        string checks = Path.Combine(Course.Notebooks, "checks.csx");
        string[] files = [StagedLibrary.Current, setUp, checks];
        return string.Concat(files.Where(File.Exists).Select(File.ReadAllText));
    }

    /// <summary>Loads the library, and then puts our runner in front of every later cell.</summary>
    private async Task<string?> StartAsync()
    {
        string[] assemblies = [typeof(Guard).Assembly.Location, typeof(KernelMiddleware).Assembly.Location];
        string references = string.Concat(assemblies.Select(assembly => $"#r \"{assembly}\"\n"));
        string install = $"{typeof(KernelMiddleware)}.{nameof(KernelMiddleware.Install)}(\"{Session.StopPipe}\");";
        return await LoadAsync() ?? await Session.SubmitAsync(references + install);
    }

    /// <summary>Whether the path leads to a script other than the course's.</summary>
    private bool IsOwnSetUp(string path)
    {
        string script = Path.GetFullPath(path, _folder);
        return File.Exists(script) && !Files.AreSame(Path.GetDirectoryName(script)!, Course.Notebooks);
    }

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
}
