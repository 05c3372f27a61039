using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Cells;

/// <summary>Stands in front of the C# kernel. It hands each cell to the runner, and tells the kernel what came of it.</summary>
public sealed class KernelMiddleware
{
    private static KernelMiddleware? _installed;

    private readonly InteractiveEngine _engine;
    private readonly EditorSession _session;

    /// <summary>The cell that is running, or that ran last.</summary>
    private Submission? _cell;

    private KernelMiddleware(CSharpKernel kernel)
    {
        _engine = new InteractiveEngine(kernel);
        _session = new EditorSession(_engine);
    }

    /// <summary>Puts the middleware in front of the kernel that calls this. A second call does nothing.</summary>
    /// <param name="stopPipe">The handle of the pipe on which the front end says Stop.</param>
    public static void Install(string stopPipe)
    {
        if (_installed is not null)
            return;

        var kernel = (CSharpKernel)KernelInvocationContext.Current.HandlingKernel;
        _installed = new KernelMiddleware(kernel);
        kernel.AddMiddleware(_installed.InterceptAsync);

        var stop = new StopButton(stopPipe);
        foreach (Kernel language in kernel.ParentKernel.ChildKernels)
            language.AddMiddleware(stop.WatchAsync);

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

    private static void Warn(string line, KernelCommand command, KernelInvocationContext context) =>
        context.Publish(new StandardErrorValueProduced(command, [new(PlainTextFormatter.MimeType, line + "\n")]));

    private Task InterceptAsync(KernelCommand command, KernelInvocationContext context, KernelPipelineContinuation next)
    {
        if (command is SubmitCode submit)
            submit.Handler = (_, _) => HandleAsync(submit, context);

        // #!share reads a value for another language.
        bool isFromEditor = command is RequestValue && SubmissionOf(context).IsFromEditor;
        if (isFromEditor && _session.WarningFor(((RequestValue)command).Name) is { } line)
            Warn(line, command, context);

        return next(command, context);
    }

    private Submission SubmissionOf(KernelInvocationContext context) =>
        _cell = _cell?.Context == context ? _cell : new Submission(context, _session.Runner.Save());

    private async Task HandleAsync(SubmitCode command, KernelInvocationContext context)
    {
        Submission cell = SubmissionOf(context);
        Source source = cell.SourceOf(command.Code);
        CancellationToken stop = context.CancellationToken;
        CellOutcome outcome = cell.IsFromEditor
            ? await _session.RunAsync(source, cell.Id, cell.Before, line => Warn(line, command, context), stop)
            : await _session.Runner.RunAsync(_engine.Analyse(source.Code), source, tracked: null, cell.Before, stop);

        var diagnostics = outcome.Diagnostics.Select(Diagnostic.FromCodeAnalysisDiagnostic);
        context.Publish(new DiagnosticsProduced([.. diagnostics], [], command));
        if (outcome.Result is not null)
            context.Publish(new ReturnValueProduced(outcome.Value, command, outcome.Result));

        // The whole cell fails. The kernel would go on after a piece of an imported file.
        if (outcome.Error is not null)
            context.Fail(context.Command, message: outcome.Error);
    }
}
