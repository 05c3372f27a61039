using System.Text;
using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DiracGrid.Live;

/// <summary>A piece of C# script, as the compiler sees it after the pieces before it.</summary>
internal sealed class ScriptChain
{
    private static readonly string[] Usings = [.. Directives.DefaultUsings, typeof(KernelFunctions).FullName!];
    private static readonly CSharpParseOptions AsScript = new(LanguageVersion.Latest, kind: SourceCodeKind.Script);

    /// <summary>An assembly cannot be unloaded, so no two may share a name.</summary>
    private static int _count;

    private readonly MetadataReference[] _references;
    private readonly CSharpCompilation? _compilation;

    /// <summary>A chain with no piece yet.</summary>
    public ScriptChain(IEnumerable<MetadataReference> references) => _references = [.. references];

    private ScriptChain(ScriptChain before, CSharpCompilation compilation)
    {
        _references = before._references;
        _compilation = compilation;
        Length = before.Length + 1;
    }

    public int Length { get; }

    /// <summary>That of the last piece.</summary>
    public CSharpCompilation Compilation => _compilation ?? throw new InvalidOperationException("The chain is empty.");

    /// <summary>A file that the piece loads comes before it.</summary>
    public SemanticModel Model => field ??= Compilation.GetSemanticModel(Compilation.SyntaxTrees[^1]);

    public static SyntaxTree Parse(string code, string fileName = "") =>
        CSharpSyntaxTree.ParseText(code, AsScript, fileName, Encoding.UTF8);

    /// <summary>A longer chain. This one stays as it is.</summary>
    public ScriptChain Then(string code, string fileName)
    {
        string name = $"Submission{++_count}";
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            scriptClassName: name,
            usings: _compilation is null ? Usings : null,
            allowUnsafe: true,
            concurrentBuild: false,
            sourceReferenceResolver: new SourceFileResolver([], Environment.CurrentDirectory)
        );

        // A piece inherits the references of those before it.
        var references = _compilation is null ? _references : null;
        var next = CSharpCompilation.CreateScriptCompilation(name, Parse(code, fileName), references, options);

        // Given to the call above, the earlier piece would be compiled once more, and refused if it had an error.
        var link = next.ScriptCompilationInfo!.WithPreviousScriptCompilation(_compilation);
        return new ScriptChain(this, next.WithScriptCompilationInfo(link));
    }
}
