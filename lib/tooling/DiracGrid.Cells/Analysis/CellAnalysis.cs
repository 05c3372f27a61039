using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Cells;

/// <summary>What the compiler makes of a cell, without running it. Each part is worked out when it is first wanted.</summary>
/// <param name="model">The cell, bound to the declarations above it.</param>
/// <param name="wrapper">What an engine wants around some expressions, besides the guards.</param>
internal class CellAnalysis(SemanticModel model, GuardWriter.Wrapper? wrapper = null)
{
    public SemanticModel Model => model;

    public CompilationUnitSyntax Root { get; } = model.SyntaxTree.GetCompilationUnitRoot();

    /// <summary>The cell as plain C#.</summary>
    public string Code => field ??= model.SyntaxTree.ToString();

    public bool HasSyntaxErrors => Root.GetDiagnostics().Any(fault => fault.Severity == DiagnosticSeverity.Error);

    public List<Statement> Statements => field ??= StatementReader.Read(model);

    /// <summary>The code as it runs, which looks at Stop and at the stack.</summary>
    public string GuardedCode => field ??= HasSyntaxErrors ? Code : GuardWriter.Write(model, wrapper);

    /// <summary>Whether its last line is an expression whose value is to be shown.</summary>
    public bool EndsWithValue =>
        (Root.Members.LastOrDefault() as GlobalStatementSyntax)?.Statement switch
        {
            ExpressionStatementSyntax { SemicolonToken.IsMissing: true } last => model
                .GetTypeInfo(last.Expression)
                .Type?.SpecialType != SpecialType.System_Void,
            ReturnStatementSyntax last => last.Expression is not null,
            _ => false,
        };

    public string Imports => field ??= ImportsOf(Root);

    /// <summary>A cell's usings and the files that it loads. They bring names into view that no statement shows.</summary>
    public static string ImportsOf(CompilationUnitSyntax cell) =>
        string.Concat(cell.Usings) + string.Concat(cell.GetLoadDirectives());
}
