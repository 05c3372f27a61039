using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Applies --set name=value as papermill does, in a new cell after the one tagged "parameters".</summary>
internal static partial class Parameters
{
    /// <summary>A setting goes to every notebook that declares the name, and at least one must.</summary>
    public static void Apply(IReadOnlyList<Notebook> notebooks, IEnumerable<string> settings)
    {
        var values = new Dictionary<string, string>();
        var known = notebooks.SelectMany(Declared).Select(parameter => parameter.Name).Distinct().ToList();
        foreach (string setting in settings)
        {
            if (setting.Split('=', 2) is not [var name, var value]) throw new WorkbookException($"--set {setting}: write it as name=value.");
            if (!known.Contains(name)) throw new WorkbookException($"--set {setting}: there is no parameter \"{name}\". These notebooks have: {string.Join(", ", known)}.");
            if (!values.TryAdd(name, value)) throw new WorkbookException($"--set {setting}: \"{name}\" is set twice.");
        }

        foreach (var notebook in notebooks)
        {
            var lines = new List<string>();
            foreach (var (type, name) in Declared(notebook))
            {
                if (!values.TryGetValue(name, out string? value)) continue;
                string literal = Literal(type, type == "string" ? FromShell(name, value, notebook) : value)
                    ?? throw new WorkbookException($"--set {name}={value}: in {notebook.Name} this is of type {type}. Numbers take a decimal point, and lists take commas.");
                lines.Add($"{name} = {literal};");
            }

            if (lines.Count > 0) notebook.Inject(CellOf(notebook)!, "injected-parameters", string.Join('\n', lines.Prepend("// Set on the command line")));
        }
    }

    /// <summary>A cell runs in its notebook's folder, but whoever types a path means it from the shell's.</summary>
    private static string FromShell(string name, string value, Notebook notebook)
    {
        if (value.Length == 0 || Path.IsPathRooted(value)) return value;
        bool isNamedAsPath = PathName().IsMatch(name);
        bool isHere = Path.Exists(value) && (isNamedAsPath || value.IndexOfAny(['.', '/', '\\']) >= 0);
        bool isThere = Path.Exists(Path.Combine(Path.GetDirectoryName(notebook.Path)!, value));
        return isHere || (isNamedAsPath && !isThere) ? Path.GetFullPath(value) : value;
    }

    private static Cell? CellOf(Notebook notebook) => notebook.Cells.Find(cell => cell.IsCode && cell.Has("parameters"));

    private static IEnumerable<(string Type, string Name)> Declared(Notebook notebook) =>
        Declaration().Matches(CellOf(notebook)?.Source ?? "").Select(match => (match.Groups["type"].Value, match.Groups["name"].Value));

    /// <summary>The value as C# source, or null if it is not of that type. Text can never become code.</summary>
    private static string? Literal(string type, string value) => type switch
    {
        "int" => int.TryParse(value, NumberStyles.Integer, CultureInfo.InvariantCulture, out int whole) ? whole.ToString(CultureInfo.InvariantCulture) : null,
        "double" => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) && double.IsFinite(real) ? real.ToString(CultureInfo.InvariantCulture) : null,
        "bool" => bool.TryParse(value, out bool yes) ? (yes ? "true" : "false") : null,
        "string" => $"\"{Unsafe().Replace(value, match => $"\\u{(int)match.Value[0]:X4}")}\"",
        _ => value.Trim('[', ']').Split(',').Select(item => Literal(type[..^2], item.Trim())).ToList() is var items && !items.Contains(null) ? $"[{string.Join(", ", items)}]" : null,
    };

    [GeneratedRegex(@"^(?<type>(?:int|double|bool|string)(?:\[\])?)\s+(?<name>\w+)\s*=", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex("^(?:file|path|folder)|File|Path|Folder")]
    private static partial Regex PathName();

    [GeneratedRegex("[^A-Za-z0-9 ./_-]")]
    private static partial Regex Unsafe();
}
