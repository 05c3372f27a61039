using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>What the compiler makes of a cell in its place in the notebook, without running anything.</summary>
internal sealed class Analysis
{
    private const string FileName = "cell";

    private readonly CompilationUnitSyntax _root;
    private (string, object[])? _runnable;
    private bool? _hasOtherEffects;

    public Analysis(Chain above, string source)
    {
        Code = Directives.AsCSharp(source);
        Chain = above.Then(Code, FileName);
        _root = Chain.Model.SyntaxTree.GetCompilationUnitRoot();
    }

    /// <summary>The cell as plain C#.</summary>
    public string Code { get; }

    /// <summary>The notebook down to this cell.</summary>
    public Chain Chain { get; }

    public List<Step> Steps => field ??= StepReader.Read(Chain.Model);

    /// <summary>The code as it runs: with its guards, or if it needs none, with its constants taken out.</summary>
    public (string Code, object[] Constants) Runnable => _runnable ??= MakeRunnable();

    public bool HasStaticState =>
        _root
            .DescendantNodes()
            .OfType<MemberDeclarationSyntax>()
            .Any(member =>
                member is BaseFieldDeclarationSyntax or PropertyDeclarationSyntax or ConstructorDeclarationSyntax
                && member.Modifiers.Any(SyntaxKind.StaticKeyword)
            );

    public Diagnostic[] Diagnostics => field ??= [.. Chain.Compilation.GetDiagnostics()];

    /// <summary>Whether its last line is an expression whose value is to be shown.</summary>
    public bool HasValue =>
        _root.Members.LastOrDefault() is GlobalStatementSyntax { Statement: ExpressionStatementSyntax last }
        && last.SemicolonToken.IsMissing
        && Chain.Model.GetTypeInfo(last.Expression).Type?.SpecialType != SpecialType.System_Void;

    /// <summary>Whether it brings names into view in a way that <see cref="Steps"/> do not follow.</summary>
    public bool HasDirectives => _root.Usings.Count > 0 || _root.GetLoadDirectives().Count > 0;

    /// <summary>Whether a statement is there for an effect on no variable, as one that writes a file is.</summary>
    public bool HasOtherEffects =>
        _hasOtherEffects ??= _root.Members.OfType<GlobalStatementSyntax>().Any(HasOtherEffect);

    /// <summary>All of its text that can change what the code of a later cell means.</summary>
    public string Outward => field ??= string.Concat(_root.Usings) + string.Concat(_root.GetLoadDirectives()) + Members;

    private string Members => string.Join('\n', _root.Members.Select(OutwardOf));

    /// <summary>The error that Run All would meet here before anything ran, or null.</summary>
    public string? Error(Source source)
    {
        bool hasErrors = Array.Exists(Diagnostics, d => d.Severity == DiagnosticSeverity.Error);
        return hasErrors ? ErrorReport.OfCompiler(Diagnostics, source, FileName) : null;
    }

    /// <summary>To later cells, "int n = 500" is only an int called n. So a new value needs no new analysis.</summary>
    private static string OutwardOf(MemberDeclarationSyntax member)
    {
        bool declaresWithin = member.DescendantNodes().Any(node => node is SingleVariableDesignationSyntax);
        if (member is not FieldDeclarationSyntax { Modifiers: [], Declaration: var declaration } || declaresWithin)
            return member.ToString();
        if (declaration.Type.IsVar)
            return member.ToString();
        return $"{declaration.Type} {string.Join(", ", declaration.Variables.Select(variable => variable.Identifier))}";
    }

    private (string, object[]) MakeRunnable()
    {
        string guarded = GuardWriter.Write(Chain.Model, Casts.FunctionFor);
        return guarded == Code ? Constants.TakeOut(Chain.Model) : (guarded, []);
    }

    private bool HasOtherEffect(GlobalStatementSyntax top)
    {
        var statements = top.DescendantNodes().OfType<ExpressionStatementSyntax>();
        var calls = statements.Where(statement => !statement.SemicolonToken.IsMissing).Select(s => s.Expression);
        return calls.OfType<InvocationExpressionSyntax>().Any(call => !OnlyShows(call) && !IsOnVariable(call));
    }

    private static bool OnlyShows(InvocationExpressionSyntax call) =>
        call.GetFirstToken().Text is nameof(Console) or "display" || call.Expression.GetLastToken().Text == "Display";

    /// <summary>Such as list.Add(1), which the steps do follow.</summary>
    private bool IsOnVariable(InvocationExpressionSyntax call) =>
        call.GetFirstToken().Parent is SimpleNameSyntax name
        && Chain.Model.GetSymbolInfo(name).Symbol is IFieldSymbol or ILocalSymbol
        && Writes.IsContentChanged(name, Chain.Model);
}
