using System.Reflection;
using System.Runtime.Loader;
using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;

namespace DiracGrid.Live;

/// <summary>Compiles and runs pieces of C#. Each sees what those before it have declared.</summary>
internal sealed class Machine
{
    private readonly LineTable _lines = new();

    /// <summary>The pieces that would mean the same if they were compiled again now.</summary>
    private readonly List<Compiled> _reusable = [];

    /// <summary>Each piece's variables are the fields of one object. The compiled code finds them in this array.</summary>
    private object?[] _objects = [];

    public Machine(Chain start)
    {
        Chain = start;
        ErrorReport.PlaceOf = _lines.PlaceOf;
    }

    public Chain Chain { get; private set; }

    /// <summary>Forgets all that was declared after an earlier state of <see cref="Chain"/>.</summary>
    public void GoBackTo(Chain earlier)
    {
        Chain = earlier;
        Array.Resize(ref _objects, earlier.Length + 1);
        _reusable.Clear();
        _lines.Clear();
    }

    /// <summary>A piece that fails declares nothing.</summary>
    public async Task<Outcome> RunAsync(Piece piece)
    {
        // With one thread, code can wait for a task of its own only from within the thread pool.
        await Task.Yield();

        Compiled? known = _reusable.Find(other =>
            other.Piece.Code == piece.Code && other.Piece.FileName == piece.FileName
        );
        Compiled compiled = known ?? Compile(piece);
        var outcome = new Outcome(compiled.Diagnostics);
        if (outcome.HasCompilerErrors)
            return outcome;

        // The first place is for a host's own variables.
        Array.Resize(ref _objects, Math.Max(_objects.Length, compiled.Chain.Length + 1));
        object?[] before = [.. _objects];
        try
        {
            using var console = new CellConsole();
            Constants.Values = piece.Constants;
            outcome = outcome with { Value = await compiled.Start(_objects) };
            if (known is null)
                Append(compiled);
        }
        catch (Exception failure)
        {
            _objects = before;
            outcome = outcome with { Failure = failure };
        }

        // The line table waits for tasks too.
        await Task.Yield();
        return outcome;
    }

    private Compiled Compile(Piece piece)
    {
        Chain longer = Chain.Then(piece.Code, piece.FileName);
        using var image = new MemoryStream();
        EmitResult result = longer.Compilation.Emit(image);

        // A piece of usings alone compiles to nothing, which counts as no success.
        if (!result.Success)
            return new Compiled(piece, longer, [.. result.Diagnostics], Start: _ => Task.FromResult<object?>(null));

        Assembly assembly = AssemblyLoadContext.Default.LoadFromStream(new MemoryStream(image.ToArray()));
        _lines.Add(assembly, longer.Compilation);
        IMethodSymbol entry = longer.Compilation.GetEntryPoint(CancellationToken.None)!;
        MethodInfo method = assembly.GetType(entry.ContainingType.MetadataName)!.GetMethod(entry.MetadataName)!;
        return new Compiled(
            piece,
            longer,
            [.. result.Diagnostics],
            method.CreateDelegate<Func<object?[], Task<object?>>>()
        );
    }

    /// <summary>A piece is tied to the declarations that it was compiled with. It is of no more use once one is hidden.</summary>
    private void Append(Compiled compiled)
    {
        Chain = compiled.Chain;
        _reusable.RemoveAll(older => compiled.Piece.Declares?.Overlaps(older.Piece.Names) ?? true);
        if (compiled.Piece.MayRunAgain)
            _reusable.Add(compiled);
    }

    /// <param name="Piece">The source.</param>
    /// <param name="Chain">The chain that ends with it.</param>
    /// <param name="Diagnostics">Its errors and warnings.</param>
    /// <param name="Start">Makes a new object for its variables, puts that in its place in the array, and runs it.</param>
    private sealed record Compiled(
        Piece Piece,
        Chain Chain,
        Diagnostic[] Diagnostics,
        Func<object?[], Task<object?>> Start
    );
}
