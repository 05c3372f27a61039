using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace DiracGrid.Live;

/// <summary>The browser's engine: Roslyn alone. Compiling is slow there, so code that runs again is compiled once.</summary>
internal sealed class BrowserEngine(IEnumerable<MetadataReference> references) : IScriptEngine
{
    private readonly LineTable _lines = new();

    /// <summary>The pieces that would mean the same if they were compiled again now, with the names that they use.</summary>
    private readonly List<(Compiled Piece, HashSet<string> Names)> _reusable = [];

    /// <summary>Each piece's variables are the fields of one object. The compiled code finds them in this array.</summary>
    private object?[] _objects = [];

    private int _files;

    public ScriptChain Chain { get; private set; } = new(references);

    public object State
    {
        get => (Chain, _objects);
        set
        {
            (Chain, _objects) = ((ScriptChain, object?[]))value;
            _reusable.RemoveAll(known => known.Piece.Chain.Length > Chain.Length);
            _lines.Truncate(Chain.Length);
        }
    }

    public IEnumerable<ScriptField> Fields =>
        from owner in _objects.OfType<object>()
        from variable in owner.GetType().GetFields()
        select new ScriptField(
            variable.Name,
            () => variable.GetValue(owner),
            variable.IsInitOnly || variable.IsLiteral ? null : value => variable.SetValue(owner, value)
        );

    public CellAnalysis Analyse(string code) => BrowserAnalysis.Below(Chain, code);

    public (string? File, int Line) PlaceOf(StackFrame frame) => _lines.PlaceOf(frame);

    public async Task<Execution> ExecuteAsync(string code, CellAnalysis? analysis, CancellationToken stop)
    {
        // With one thread, code can wait for a task of its own only from within the thread pool.
        await Task.Yield();

        if (code == analysis?.Code)
            (code, Constants.Values) = Constants.TakeOut(analysis.Model);

        Compiled? known = _reusable.Find(other => other.Piece.Code == code).Piece;
        Compiled piece = known ?? Compile(code);
        Execution run = piece.Compilation;
        if (!run.HasCompiled)
            return run;

        // The first place is for a host's own variables. An earlier state keeps the old array.
        _objects = [.. _objects, .. new object?[Math.Max(0, piece.Chain.Length + 1 - _objects.Length)]];
        try
        {
            run = run with { Value = await piece.Start(_objects) };
            if (known is null)
                Append(piece, analysis);
        }
        catch (Exception failure)
        {
            run = run with { Failure = failure };
        }

        // The line table waits for tasks too.
        await Task.Yield();
        return run;
    }

    /// <summary>A second run of the same compiled code would find a static field as the first has left it.</summary>
    private static bool HasStaticState(CellAnalysis cell) =>
        cell
            .Root.DescendantNodes()
            .OfType<MemberDeclarationSyntax>()
            .Where(member =>
                member is BaseFieldDeclarationSyntax or PropertyDeclarationSyntax or ConstructorDeclarationSyntax
            )
            .Any(member => member.Modifiers.Any(SyntaxKind.StaticKeyword));

    private Compiled Compile(string code)
    {
        string fileName = $"cell{_files++}";
        ScriptChain longer = Chain.Then(code, fileName);
        using var image = new MemoryStream();
        EmitResult result = longer.Compilation.Emit(image);
        var compilation = new Execution(fileName, [.. result.Diagnostics]);

        // A piece of usings alone compiles to nothing, which counts as no success.
        if (!result.Success)
            return new Compiled(code, longer, compilation, Start: _ => Task.FromResult<object?>(null));

        Assembly assembly = AssemblyLoadContext.Default.LoadFromStream(new MemoryStream(image.ToArray()));
        _lines.Add(assembly, longer);
        IMethodSymbol entry = longer.Compilation.GetEntryPoint(CancellationToken.None)!;
        MethodInfo method = assembly.GetType(entry.ContainingType.MetadataName)!.GetMethod(entry.MetadataName)!;
        return new Compiled(code, longer, compilation, method.CreateDelegate<Func<object?[], Task<object?>>>());
    }

    /// <summary>A piece is tied to the declarations that it was compiled with. It is of no more use once one is hidden.</summary>
    private void Append(Compiled piece, CellAnalysis? analysis)
    {
        Chain = piece.Chain;
        if (analysis is not { Imports: "" })
        {
            _reusable.Clear();
            return;
        }

        // Overloads go by their common name, since a new one can hide an old one.
        string[] declared = [.. analysis.Statements.SelectMany(s => s.Declares).Select(Variable.PlainNameOf)];
        _reusable.RemoveAll(older => older.Names.Overlaps(declared));
        if (!HasStaticState(analysis))
            _reusable.Add(
                (piece, [.. declared, .. analysis.Statements.SelectMany(s => s.Uses).Select(Variable.PlainNameOf)])
            );
    }

    /// <param name="Code">The source.</param>
    /// <param name="Chain">The chain that ends with it.</param>
    /// <param name="Compilation">Its file name, errors and warnings.</param>
    /// <param name="Start">Makes a new object for its variables, puts that in its place in the array, and runs it.</param>
    private sealed record Compiled(
        string Code,
        ScriptChain Chain,
        Execution Compilation,
        Func<object?[], Task<object?>> Start
    );
}
