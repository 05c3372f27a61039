using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Cells;

/// <summary>The step in front of the C# kernel. It reads a cell, guards it, runs it, and undoes it if it fails.</summary>
public sealed class CellStep
{
    private static CellStep? _installed;

    private readonly Engine _engine;
    private readonly Ledger _ledger = new();

    /// <summary>Every piece of code that has run, by the file name that it was compiled under.</summary>
    private readonly Dictionary<string, Source> _sources = [];

    /// <summary>The cell that is running, or that ran last.</summary>
    private Submission? _cell;

    private CellStep(CSharpKernel kernel) => _engine = new Engine(kernel);

    /// <summary>Puts the step in front of the kernel that calls this. A second call does nothing.</summary>
    /// <param name="stopPipe">The handle of the pipe on which the front end says Stop.</param>
    public static void Install(string stopPipe)
    {
        if (_installed is not null)
            return;

        var kernel = (CSharpKernel)KernelInvocationContext.Current.HandlingKernel;
        _installed = new CellStep(kernel);
        kernel.AddMiddleware(_installed.InterceptAsync);

        var stop = new StopButton(stopPipe);
        async Task WatchAsync(KernelCommand command, KernelInvocationContext context, KernelPipelineContinuation next)
        {
            stop.Watch(context);
            try
            {
                await next(command, context);
            }
            finally
            {
                stop.Watch(null);
            }
        }

        foreach (Kernel language in kernel.ParentKernel.ChildKernels)
            language.AddMiddleware(WatchAsync);

        kernel.ParentKernel.KernelEvents.Subscribe(new DisplayIds());
        Guard.OnShown = DisplayIds.Keep;
        CellValue.ShowNumbersAsText();
    }

    /// <summary>Gets the code that completes names compiled, in the background. Cold, it takes seconds.</summary>
    public static void WarmUpCompletion() =>
        Task.Run(async () =>
        {
            await _installed!._engine.CompleteAsync("Dirac.");
            await _installed._engine.CompleteAsync("D");
        });

    private Task InterceptAsync(KernelCommand command, KernelInvocationContext context, KernelPipelineContinuation next)
    {
        if (command is SubmitCode submit)
            submit.Handler = (_, _) => HandleAsync(submit, context);

        // #!share reads a value for another language.
        if (command is RequestValue request && SubmissionOf(context).IsTracked)
        {
            var reading = new Step($"#!share {request.Name}") { Reads = { request.Name } };
            Warn(_ledger.Plan([reading], id: null), command, context);
        }

        return next(command, context);
    }

    private Submission SubmissionOf(KernelInvocationContext context) =>
        _cell = _cell?.Context == context ? _cell : new Submission(context, new Checkpoint(_engine));

    private async Task HandleAsync(SubmitCode command, KernelInvocationContext context)
    {
        Submission cell = SubmissionOf(context);
        Source source = cell.Next(command.Code);
        string fileName = $"cell{_sources.Count}";
        _sources[fileName] = source;

        SemanticModel model = _engine.Understand(command.Code);
        bool isWellFormed = !model.SyntaxTree.GetDiagnostics().Any(d => d.Severity == DiagnosticSeverity.Error);
        CellRun? run = cell.IsTracked && isWellFormed ? _ledger.Plan(StepReader.Read(model), cell.PieceId) : null;
        if (run is not null)
            Warn(run, command, context);

        string guarded = isWellFormed ? GuardWriter.Write(model) : command.Code;
        Exception? failure = await RunAsync(guarded, command.Code, fileName, context);
        if (failure is null && !context.CancellationToken.IsCancellationRequested)
        {
            if (run is not null)
                _ledger.Record(run, cell.PieceId, cell.Name, PlainValue);
            ShowResults(command, context);
            return;
        }

        cell.Before.Restore();
        _ledger.Reserve(cell.PieceId);
        if (run is not null && failure is not CompilationErrorException)
            Ledger.RecordFailure(run, name =>
                _engine.State.GetVariable(name)?.Value is Array ? null : PlainValue(name)
            );

        bool hasUndone = run is { GivesValues: true } && failure is not CompilationErrorException;
        string undone = hasUndone ? "\nThe cell has declared and assigned nothing. The earlier values stand." : "";
        context.Fail(command, message: Describe(failure, source, fileName, context) + undone);
    }

    /// <summary>If the guarded code does not compile, the reader's own gives errors at the reader's columns.</summary>
    private async Task<Exception?> RunAsync(
        string guarded,
        string plain,
        string fileName,
        KernelInvocationContext context
    )
    {
        using var console = new CellConsole();
        Guard.Token = context.CancellationToken;
        Exception? failure = await _engine.RunAsync(guarded, fileName, context.CancellationToken);
        if (failure is CompilationErrorException && guarded != plain)
            failure = await _engine.RunAsync(plain, fileName, context.CancellationToken);
        return failure;
    }

    private string Describe(Exception? failure, Source source, string fileName, KernelInvocationContext context)
    {
        if (failure is null || context.CancellationToken.IsCancellationRequested)
            return ErrorReport.Stopped;
        if (failure is CompilationErrorException compiler)
            return ErrorReport.OfCompiler(compiler.Diagnostics, source, fileName);
        return ErrorReport.OfException(failure, _sources, source);
    }

    private string? PlainValue(string name) => Checkpoint.PlainText(_engine.State.GetVariable(name)?.Value);

    private void Warn(CellRun run, KernelCommand command, KernelInvocationContext context)
    {
        if (_ledger.Warning(run) is { } line)
            context.Publish(new StandardErrorValueProduced(command, [new(PlainTextFormatter.MimeType, line + "\n")]));
    }

    /// <summary>The compiler's warnings, and the value of the last expression.</summary>
    private void ShowResults(SubmitCode command, KernelInvocationContext context)
    {
        var warnings = _engine.State.Script.GetCompilation().GetDiagnostics();
        var converted = warnings.Select(Microsoft.DotNet.Interactive.Diagnostic.FromCodeAnalysisDiagnostic);
        context.Publish(new DiagnosticsProduced([.. converted], [], command));
        if (!_engine.HasReturnValue)
            return;

        object value = _engine.State.ReturnValue;
        context.Publish(new ReturnValueProduced(value, command, CellValue.Formatted(value)));
    }
}
