using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.CSharp;

namespace DiracGrid.Cells;

/// <summary>.NET Interactive's C# kernel, with the private members that the step needs.</summary>
/// <remarks>The kernel is frozen at one version, so these names cannot change under us.</remarks>
internal sealed class Engine(CSharpKernel kernel)
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    private static readonly FieldInfo OptionsField = typeof(CSharpKernel).GetField("_scriptOptions", Private)!;

    /// <summary>An immutable chain of submissions. Putting an earlier link back forgets the later ones.</summary>
    public ScriptState State
    {
        get => kernel.ScriptState;
        set => typeof(CSharpKernel).GetProperty(nameof(kernel.ScriptState))!.SetValue(kernel, value);
    }

    /// <summary>Whether the last submission ended with an expression.</summary>
    public bool HasReturnValue =>
        (bool)typeof(CSharpKernel).GetProperty(nameof(HasReturnValue), Private)!.GetValue(kernel)!;

    private ScriptOptions Options
    {
        get => (ScriptOptions)OptionsField.GetValue(kernel)!;
        set => OptionsField.SetValue(kernel, value);
    }

    /// <summary>The source of a cell's token. Cancelling it stops the library, and leaves the kernel in order.</summary>
    public static CancellationTokenSource StopOf(KernelInvocationContext cell) =>
        (CancellationTokenSource)
            typeof(KernelInvocationContext).GetField("_cancellationTokenSource", Private)!.GetValue(cell)!;

    /// <summary>What the names in some code would mean if it ran now.</summary>
    public SemanticModel Understand(string code)
    {
        Compilation compilation = State.Script.ContinueWith(code, Options).GetCompilation();
        return compilation.GetSemanticModel(compilation.SyntaxTrees.Last());
    }

    /// <summary>Compiles with line numbers, under a file name, and runs. Returns what was thrown, or null.</summary>
    public async Task<Exception?> RunAsync(string code, string fileName, CancellationToken stop)
    {
        Options = Options.WithFilePath(fileName).WithFileEncoding(Encoding.UTF8).WithEmitDebugInformation(true);
        try
        {
            Func<Exception, bool> catchAll = _ => true;
            await (Task)Call("RunAsync", code, stop, catchAll);
            return State.Exception;
        }
        catch (Exception failure) when (failure is CompilationErrorException or OperationCanceledException)
        {
            return failure;
        }
    }

    /// <summary>Asks for completions outside the kernel's queue, so that no cell has to wait.</summary>
    public Task CompleteAsync(string code) =>
        (Task)Call("GetCompletionList", code, code.Length, CancellationToken.None);

    private object Call(string method, params object[] arguments) =>
        typeof(CSharpKernel).GetMethod(method, Private | BindingFlags.DeclaredOnly)!.Invoke(kernel, arguments)!;
}
