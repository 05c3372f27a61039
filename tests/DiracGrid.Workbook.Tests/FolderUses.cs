using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Workbook.Tests;

/// <summary>Which folder of a project uses which, as the compiler binds each name.</summary>
internal sealed class FolderUses
{
    /// <summary>The folder of the files at the top of a project.</summary>
    public const string Root = "(root)";

    /// <summary>A partial method has no body, since the regex generator is not run.</summary>
    private const string MissingGeneratedBody = "CS8795";

    /// <summary>What the project files add to the source.</summary>
    private const string Preamble = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using static System.FormattableString;
        [assembly: System.Runtime.CompilerServices.InternalsVisibleTo("DiracGrid.Applications")]
        """;

    private static readonly MetadataReference[] RuntimeAndPackages = LoadRuntimeAndPackages();

    private readonly List<SyntaxTree> _files;
    private readonly CSharpCompilation _compilation;

    /// <param name="sources">The text of each file, by its path from the project's folder.</param>
    public FolderUses(string project, Dictionary<string, string> sources, params FolderUses[] dependencies)
    {
        _files = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Value, path: source.Key))];
        var projects = dependencies.Select(dependency => dependency._compilation.ToMetadataReference());
        var kind = sources.ContainsKey("Program.cs")
            ? OutputKind.ConsoleApplication
            : OutputKind.DynamicallyLinkedLibrary;
        _compilation = CSharpCompilation.Create(
            project,
            [.. _files, CSharpSyntaxTree.ParseText(Preamble)],
            [.. RuntimeAndPackages, .. projects],
            new CSharpCompilationOptions(kind)
        );
    }

    /// <summary>False for a project that uses assemblies which the tests do not have.</summary>
    public bool HasAllReferences { get; init; } = true;

    public IEnumerable<string> Folders => _files.Select(FolderOf).Distinct();

    /// <summary>The source files of a project in lib/.</summary>
    public static Dictionary<string, string> SourcesOf(string project)
    {
        string folder = Path.Combine(Course.Root, "lib", project);
        var sources = new Dictionary<string, string>();
        foreach (string file in Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories))
        {
            string path = Path.GetRelativePath(folder, file).Replace('\\', '/');
            if (path.Split('/')[0] is not ("bin" or "obj"))
                sources[path] = File.ReadAllText(file);
        }

        return sources;
    }

    /// <summary>A line for each use of another folder that the rule forbids.</summary>
    /// <param name="mayUse">Whether the first folder may use the second.</param>
    public List<string> Forbidden(Func<string, string, bool> mayUse)
    {
        var found = new List<string>();
        foreach (var file in _files)
        {
            string user = FolderOf(file);
            var model = _compilation.GetSemanticModel(file);

            // A name that does not bind would hide its use.
            var errors = (HasAllReferences ? model.GetDiagnostics() : []).Where(one =>
                one.Severity == DiagnosticSeverity.Error
            );
            Assert.Empty(errors.Where(error => error.Id != MissingGeneratedBody).Select(error => error.ToString()));

            foreach (var expression in file.GetRoot().DescendantNodes().Where(NamesSomething))
            {
                var symbol = model.GetSymbolInfo(expression).Symbol;
                foreach (string used in FoldersThatDeclare(symbol))
                {
                    if (used != user && !mayUse(user, used))
                        found.Add($"{file.FilePath} uses {symbol.Name} of {used}");
                }
            }
        }

        return [.. found.Distinct()];
    }

    private static MetadataReference[] LoadRuntimeAndPackages()
    {
        string assemblies = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES");
        var paths = assemblies.Split(Path.PathSeparator);
        var foreign = paths.Where(path =>
            !Path.GetFileName(path).StartsWith("DiracGrid.Workbook", StringComparison.Ordinal)
        );
        return [.. foreign.Select(path => MetadataReference.CreateFromFile(path))];
    }

    private static bool NamesSomething(SyntaxNode node) =>
        node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax;

    private static string FolderOf(SyntaxTree file) =>
        file.FilePath.Split('/') is [string folder, _, ..] ? folder : Root;

    private IEnumerable<string> FoldersThatDeclare(ISymbol symbol)
    {
        // Namespaces, tuples and anonymous types belong to no one file.
        if (symbol is null or INamespaceSymbol)
            return [];
        var type = symbol as INamedTypeSymbol ?? symbol.ContainingType;
        if (type is { IsTupleType: true } or { IsAnonymousType: true })
            return [];

        return symbol.Locations.Select(location => location.SourceTree).Where(_files.Contains).Select(FolderOf);
    }
}
