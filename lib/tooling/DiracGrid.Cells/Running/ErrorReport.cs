using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace DiracGrid.Cells;

/// <summary>An error as a reader needs it: what went wrong, and on which of their own lines.</summary>
/// <param name="engine">Knows the place of each call.</param>
internal sealed partial class ErrorReport(IScriptEngine engine)
{
    public const string Stopped = "The cell was stopped.";

    /// <summary>A longer way through the reader's functions is shown by its two ends.</summary>
    private const int MaxPlaces = 8;

    /// <summary>Every piece of code that has run, by the file name that it was compiled under.</summary>
    private readonly Dictionary<string, Source> _sources = [];

    public static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;

    /// <summary>CS1701 and CS1702 only say that a library was built for an earlier runtime. The SDK hides them too.</summary>
    public static bool IsWorthTelling(Diagnostic diagnostic) =>
        diagnostic is { Severity: >= DiagnosticSeverity.Warning, Id: not ("CS1701" or "CS1702") };

    /// <summary>Why a piece has failed, or null if it has not. Its lines are kept, since a later error may lead through them.</summary>
    public string? Of(Execution run, Source source)
    {
        _sources[run.FileName] = source;
        if (!run.HasCompiled)
            return OfCompiler(run.Diagnostics, source, run.FileName);
        return run.Failure is null ? null : OfException(run.Failure, source);
    }

    /// <summary>Each error with its line, and a mark under the fault.</summary>
    public static string OfCompiler(IEnumerable<Diagnostic> diagnostics, Source source, string fileName)
    {
        string Describe(Diagnostic error)
        {
            string text = $"error {error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}";
            var place = error.Location.GetLineSpan();
            if (place.Path != fileName)
                return place.IsValid ? $"{place.Path}, line {place.StartLinePosition.Line + 1}: {text}" : text;

            var start = place.StartLinePosition;
            string line = source.Line(start.Line);
            int length = Math.Max(1, Math.Min(error.Location.SourceSpan.Length, line.Length - start.Character));
            string mark = new string(' ', start.Character) + new string('^', length);
            return $"line {source.NumberOf(start.Line)}: {text}\n    {line.Replace('\t', ' ')}\n    {mark}";
        }

        return string.Join('\n', diagnostics.Where(IsError).Select(Describe));
    }

    public static NotSupportedException NoConsole() =>
        new("Reading from the console is not supported in a notebook. Put the value in a variable.");

    /// <summary>The exception, and then the reader's lines from the one that failed out to the cell.</summary>
    private string OfException(Exception exception, Source current)
    {
        // A parallel loop or a static field wraps the exception that matters, and each wrapper has a part of the way.
        List<string> places = [.. Places(exception, current)];
        while (exception is AggregateException or TypeInitializationException or TargetInvocationException)
        {
            if (exception.InnerException is null)
                break;
            exception = exception.InnerException;
            places.InsertRange(0, Places(exception, current));
        }

        // A recursion repeats its lines.
        places = [.. places.Distinct()];
        if (places.Count > MaxPlaces)
            places = [.. places[..(MaxPlaces / 2)], "  …", .. places[^(MaxPlaces / 2)..]];

        if (exception.TargetSite?.Name == nameof(Console.ReadKey))
            exception = NoConsole();

        string cause = exception.InnerException is { } inner ? $" ({inner.Message})" : "";
        return string.Join('\n', [$"{exception.GetType().FullName}: {exception.Message}{cause}", .. places]);
    }

    private IEnumerable<string> Places(Exception exception, Source current)
    {
        var seen = new HashSet<(string, int)>();
        foreach (StackFrame frame in new StackTrace(exception, fNeedFileInfo: true).GetFrames())
        {
            var (path, line) = engine.PlaceOf(frame);
            string file = Path.GetFileName(path ?? "");
            int index = line - 1;
            if (index < 0 || !_sources.TryGetValue(file, out Source? source) || !seen.Add((file, index)))
                continue;

            string cell = ReferenceEquals(source, current) ? "" : $"cell {source.Label}, ";
            string function = FunctionOf(frame.GetMethod()) is { } name ? $", in {name}" : "";
            yield return $"  {cell}line {source.NumberOf(index)}{function}:  {source.Line(index).Trim()}";
        }
    }

    /// <summary>The name that the reader gave, without the compiler's decorations. Null for the cell itself.</summary>
    private static string? FunctionOf(MethodBase? method)
    {
        // The body of an iterator or an async function is moved into a class of its own.
        string name = (method?.Name == "MoveNext" ? method.DeclaringType?.Name : method?.Name) ?? "";
        if (LocalFunction().Match(name) is { Success: true } local)
            return local.Groups[1].Value;
        if (name.Contains(">b__", StringComparison.Ordinal))
            return "a lambda";
        if (name.Contains("<Initialize>", StringComparison.Ordinal))
            return null;
        if (name is ".ctor" or ".cctor")
            return method!.DeclaringType?.Name;
        return Decorations().Replace(name, "");
    }

    [GeneratedRegex(@"g__(\w+)\|")]
    private static partial Regex LocalFunction();

    [GeneratedRegex("^<|>d__.*|^[gs]et_")]
    private static partial Regex Decorations();
}
