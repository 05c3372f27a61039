using System.Diagnostics;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.CSharp;

namespace DiracGrid.Cells;

/// <summary>The desktop's engine: .NET Interactive's C# kernel, with the private members that a runner needs.</summary>
/// <remarks>The kernel is frozen at one version, so these names cannot change under us.</remarks>
internal sealed class InteractiveEngine(CSharpKernel kernel) : IScriptEngine
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    private static readonly FieldInfo OptionsField = typeof(CSharpKernel).GetField("_scriptOptions", Private)!;

    private int _files;

    /// <summary>An immutable chain of submissions.</summary>
    public object State
    {
        get => kernel.ScriptState;
        set => typeof(CSharpKernel).GetProperty(nameof(kernel.ScriptState))!.SetValue(kernel, value);
    }

    public IEnumerable<ScriptField> Fields => kernel.ScriptState.Variables.Select(FieldOf);

    private ScriptOptions Options
    {
        get => (ScriptOptions)OptionsField.GetValue(kernel)!;
        set => OptionsField.SetValue(kernel, value);
    }

    /// <summary>The source of a cell's token. Cancelling it stops the library, and leaves the kernel in order.</summary>
    public static CancellationTokenSource StopOf(KernelInvocationContext cell) =>
        (CancellationTokenSource)
            typeof(KernelInvocationContext).GetField("_cancellationTokenSource", Private)!.GetValue(cell)!;

    public CellAnalysis Analyse(string code)
    {
        Compilation compilation = kernel.ScriptState.Script.ContinueWith(code, Options).GetCompilation();
        return new CellAnalysis(compilation.GetSemanticModel(compilation.SyntaxTrees.Last()));
    }

    public (string? File, int Line) PlaceOf(StackFrame frame) => (frame.GetFileName(), frame.GetFileLineNumber());

    public async Task<Execution> ExecuteAsync(string code, CellAnalysis? analysis, CancellationToken stop)
    {
        string fileName = $"cell{_files++}";
        Options = Options.WithFilePath(fileName).WithFileEncoding(Encoding.UTF8).WithEmitDebugInformation(true);
        try
        {
            Func<Exception, bool> catchAll = _ => true;
            await (Task)Call("RunAsync", code, stop, catchAll);
            ScriptState state = kernel.ScriptState;
            return new Execution(fileName, [.. state.Script.Compile(CancellationToken.None)])
            {
                Value = state.ReturnValue,
                Failure = state.Exception,
            };
        }
        catch (CompilationErrorException errors)
        {
            return new Execution(fileName, [.. errors.Diagnostics]);
        }
        catch (OperationCanceledException stopped)
        {
            return new Execution(fileName, Diagnostics: []) { Failure = stopped };
        }
    }

    /// <summary>Asks for completions outside the kernel's queue, so that no cell has to wait.</summary>
    public Task CompleteAsync(string code) =>
        (Task)Call("GetCompletionList", code, code.Length, CancellationToken.None);

    private static ScriptField FieldOf(ScriptVariable variable) =>
        new(variable.Name, () => variable.Value, variable.IsReadOnly ? null : value => variable.Value = value);

    private object Call(string method, params object[] arguments) =>
        typeof(CSharpKernel).GetMethod(method, Private | BindingFlags.DeclaredOnly)!.Invoke(kernel, arguments)!;
}
