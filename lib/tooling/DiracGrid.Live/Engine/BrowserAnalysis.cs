using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>A cell in its place in the notebook, with what only the live book asks about it.</summary>
internal sealed class BrowserAnalysis(ScriptChain chain) : CellAnalysis(chain.Model, Casts.FunctionFor)
{
    private const string FileName = "cell";

    private bool? _hasOtherEffects;

    /// <summary>The notebook down to this cell.</summary>
    public ScriptChain Chain => chain;

    public Diagnostic[] Diagnostics => field ??= [.. chain.Compilation.GetDiagnostics()];

    /// <summary>Whether a statement is there for an effect on no variable, as one that writes a file is.</summary>
    public bool HasOtherEffects =>
        _hasOtherEffects ??= Root.Members.OfType<GlobalStatementSyntax>().Any(HasOtherEffect);

    /// <summary>All of its text that can change what the code of a later cell means.</summary>
    public string Signature => field ??= Imports + string.Join('\n', Root.Members.Select(SignatureOf));

    public static BrowserAnalysis Below(ScriptChain above, string source) =>
        new(above.Then(Directives.AsCSharp(source), FileName));

    /// <summary>The compiler's error that Run All would meet here, or null.</summary>
    public string? Error(Source source) =>
        Diagnostics.Any(ErrorReport.IsError) ? ErrorReport.OfCompiler(Diagnostics, source, FileName) : null;

    /// <summary>To later cells, "int n = 500" is only an int called n. So a new value needs no new analysis.</summary>
    private static string SignatureOf(MemberDeclarationSyntax member)
    {
        bool declaresWithin = member.DescendantNodes().Any(node => node is SingleVariableDesignationSyntax);
        if (member is not FieldDeclarationSyntax { Modifiers: [], Declaration: var declaration } || declaresWithin)
            return member.ToString();
        if (declaration.Type.IsVar)
            return member.ToString();
        return $"{declaration.Type} {string.Join(", ", declaration.Variables.Select(variable => variable.Identifier))}";
    }

    private static bool OnlyShows(InvocationExpressionSyntax call) =>
        call.GetFirstToken().Text is nameof(Console) or "display" || call.Expression.GetLastToken().Text == "Display";

    private bool HasOtherEffect(GlobalStatementSyntax top)
    {
        var statements = top.DescendantNodes().OfType<ExpressionStatementSyntax>();
        var calls = statements.Where(statement => !statement.SemicolonToken.IsMissing).Select(s => s.Expression);
        return calls.OfType<InvocationExpressionSyntax>().Any(call => !OnlyShows(call) && !IsOnVariable(call));
    }

    /// <summary>Such as list.Add(1), which the statements do follow.</summary>
    private bool IsOnVariable(InvocationExpressionSyntax call) =>
        call.GetFirstToken().Parent is SimpleNameSyntax name
        && Model.GetSymbolInfo(name).Symbol is IFieldSymbol or ILocalSymbol
        && Writes.IsContentChanged(name, Model);
}
