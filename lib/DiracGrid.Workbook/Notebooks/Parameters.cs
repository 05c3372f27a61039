using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Applies --set name=value as papermill does, in a new cell after the one tagged "parameters".</summary>
internal static partial class Parameters
{
    /// <summary>A setting goes to every notebook that declares the name, and at least one must.</summary>
    public static void Apply(IReadOnlyList<Notebook> notebooks, IEnumerable<string> settings, bool isLive = false)
    {
        if (!settings.Any())
            return;

        var known = notebooks.SelectMany(NamesIn).Distinct().ToList();
        var values = Parse(settings, known);
        foreach (var notebook in notebooks)
            Inject(notebook, values, isLive);
    }

    public static IEnumerable<string> NamesIn(Notebook notebook) =>
        Declared(notebook).Select(parameter => parameter.Name);

    public static IEnumerable<Declaration> Declared(Notebook notebook) =>
        Declaration.In(CellOf(notebook)?.Source ?? "");

    public static bool IsNamedAsPath(string name) => PathName().IsMatch(name);

    private static Dictionary<string, string> Parse(IEnumerable<string> settings, List<string> known)
    {
        var values = new Dictionary<string, string>();
        foreach (string setting in settings)
        {
            if (setting.Split('=', 2) is not [string name, string value])
                throw new WorkbookException($"--set {setting}: write it as name=value.");

            if (!known.Contains(name))
            {
                throw new WorkbookException(
                    $"--set {setting}: there is no parameter \"{name}\". "
                        + $"These notebooks have: {string.Join(", ", known)}."
                );
            }

            if (!values.TryAdd(name, value))
                throw new WorkbookException($"--set {setting}: \"{name}\" is set twice.");
        }

        return values;
    }

    private static void Inject(Notebook notebook, Dictionary<string, string> values, bool isLive)
    {
        var assignments = new List<string>();
        foreach (var (type, name, isConstant) in Declared(notebook))
        {
            if (!values.TryGetValue(name, out string? value))
                continue;

            if (isConstant || !Literal.Knows(type))
            {
                string kind = isConstant ? "a constant" : $"of type {type}";
                throw new WorkbookException(
                    $"--set {name}={value}: in {notebook.Name} this is {kind}. Only a variable that is an int, a long, "
                        + "a double, a bool, a string or an array of them can be set."
                );
            }

            string meant = type == "string" ? FromShell(name, value, notebook) : value;
            if (isLive && type == "string" && Path.IsPathRooted(meant))
                meant = WithinCourse(name, meant, notebook);

            string? literal = Literal.Of(type, meant);
            if (literal is null)
            {
                string advice = Literal.HasDecimalComma(type, meant)
                    ? "This may have a decimal comma: write 0.001, not 0,001."
                    : "Numbers take a decimal point, and lists take commas.";
                throw new WorkbookException(
                    $"--set {name}={value}: in {notebook.Name} this is of type {type}. {advice}"
                );
            }

            assignments.Add($"{name} = {literal};");
        }

        if (assignments.Count == 0)
            return;

        string code = "// Set on the command line\n" + string.Join('\n', assignments);
        notebook.Inject(CellOf(notebook)!, "injected-parameters", code);
    }

    /// <summary>A cell runs in its notebook's folder, but whoever types a path means it from the shell's.</summary>
    private static string FromShell(string name, string value, Notebook notebook)
    {
        if (value.Length == 0 || Path.IsPathRooted(value))
            return value;

        bool isNamedAsPath = IsNamedAsPath(name);
        bool looksLikePath = value.IndexOfAny(['.', '/', '\\']) >= 0;
        bool isInShellFolder = Path.Exists(value) && (isNamedAsPath || looksLikePath);
        bool isBesideNotebook = Path.Exists(Path.Combine(notebook.Folder, value));
        bool isFromShell = isInShellFolder || (isNamedAsPath && !isBesideNotebook);
        return isFromShell ? Path.GetFullPath(value) : value;
    }

    /// <summary>A live book carries the course's own files, and should not name the folders of its author.</summary>
    private static string WithinCourse(string name, string path, Notebook notebook)
    {
        bool isCarried = Files.IsWithin(path, Path.Combine(Course.Root, "data"));
        if (isCarried && Files.AreSame(notebook.Folder, Course.Notebooks))
            return Path.GetRelativePath(notebook.Folder, path).Replace('\\', '/');

        throw new WorkbookException(
            $"--set {name}={path}: a live book can read only a file in the course's data/, from a notebook in its notebooks/."
        );
    }

    private static Cell? CellOf(Notebook notebook) =>
        notebook.Cells.Find(cell => cell.IsCode && cell.Has("parameters"));

    [GeneratedRegex("^(?:file|path|folder)|File|Path|Folder")]
    private static partial Regex PathName();
}
