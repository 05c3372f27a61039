using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Cells;

/// <summary>The one way in which a cell is run: guarded, undone if it fails, and recorded if it succeeds.</summary>
internal sealed class CellRunner(IScriptEngine engine)
{
    private readonly ErrorReport _errors = new(engine);

    /// <summary>What the engine holds now.</summary>
    public VariableTable Variables { get; private set; } = new();

    /// <summary>Whether numbers and the like are known by their values, and not only by how they were made.</summary>
    /// <remarks>The live book goes without: it must judge saved outputs, whose values it has never seen.</remarks>
    public bool ObservesValues { get; init; }

    public Checkpoint Save() => new(engine, Variables);

    public void GoBackTo(Checkpoint earlier)
    {
        earlier.Restore();
        Variables = earlier.Variables;
    }

    /// <param name="analysis">The cell, or one piece of it.</param>
    /// <param name="source">Its text and its label, for errors.</param>
    /// <param name="tracked">How it is recorded in <see cref="Variables"/>, or null if it is not to be.</param>
    /// <param name="before">The state to go back to if it fails.</param>
    /// <param name="stop">Cancelled by Stop.</param>
    public async Task<CellOutcome> RunAsync(
        CellAnalysis analysis,
        Source source,
        TrackedCell? tracked,
        Checkpoint before,
        CancellationToken stop
    )
    {
        using var console = new CellConsole();
        Guard.Token = stop;
        Execution run = await engine.ExecuteAsync(analysis.GuardedCode, analysis, stop);

        // If the guarded code does not compile, the reader's own gives errors at the reader's columns.
        if (!run.HasCompiled && analysis.GuardedCode != analysis.Code)
            run = await engine.ExecuteAsync(analysis.Code, analysis: null, stop);

        CellEffects? effects = tracked is not null && run.HasCompiled ? new(tracked, Variables) : null;
        before.Changed.UnionWith(effects?.Changed ?? []);

        CellOutcome outcome = OutcomeOf(run, analysis, source, stop);
        if (outcome.Error is not null)
        {
            Undo(before, tracked);
            return outcome with { WasUndone = effects is { DeclaresOrAssigns: true } };
        }

        if (tracked is not null)
            Record(tracked, effects!);
        return outcome;
    }

    private CellOutcome OutcomeOf(Execution run, CellAnalysis analysis, Source source, CancellationToken stop)
    {
        IReadOnlyList<FormattedValue>? result = null;
        try
        {
            bool hasRunToEnd = run is { HasCompiled: true, Failure: null } && !stop.IsCancellationRequested;
            if (hasRunToEnd && (analysis.EndsWithValue || run.Value is not null))
                result = CellValue.Formatted(run.Value);
        }
        catch (Exception failure)
        {
            // A lazy sequence runs only when it is shown.
            run = run with { Failure = failure };
        }

        if (stop.IsCancellationRequested)
            return new CellOutcome(Diagnostics: []) { Error = ErrorReport.Stopped, WasStopped = true };
        if (_errors.Of(run, source) is { } error)
            return new CellOutcome(Array.FindAll(run.Diagnostics, ErrorReport.IsError)) { Error = error };
        return new CellOutcome(Array.FindAll(run.Diagnostics, ErrorReport.IsWorthTelling))
        {
            Value = run.Value,
            Result = result,
        };
    }

    private void Record(TrackedCell cell, CellEffects effects)
    {
        foreach (Value value in ObservesValues ? effects.Written : [])
        {
            if (effects.IsVisible(value.Variable) && CellValue.PlainText(ValueOf(value.Name)) is { } text)
                cell.Observed[value.Name] = (value.Recipe, Value.Hash(text));
        }

        // What has just been observed goes into the fingerprints.
        Variables = Variables.After(effects);
    }

    /// <summary>A number is put back. What has been done to an object is not, so its contents are then unknown.</summary>
    private void Undo(Checkpoint before, TrackedCell? cell)
    {
        GoBackTo(before);
        var objects = before.Changed.Where(variable => ValueOf(variable.Name) is not IConvertible);
        Variables = Variables.WithUnknown(objects, cell ?? new TrackedCell(id: "", statements: []));
    }

    private object? ValueOf(string name) =>
        engine.Fields.LastOrDefault(field => field.Name == name && field.TryGet(out _))?.Get();
}
