using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Brings modules and data to a page as classic scripts, since a page on a disk may load nothing else.</summary>
internal static partial class Scripts
{
    /// <summary>The script that holds the modules of a plain page.</summary>
    public const string BookModules = "assets/modules.js";

    public static string Assets => Path.Combine(Product.Workbook, "Book", "assets");

    /// <summary>The path of each module that every page has, by its name.</summary>
    public static Dictionary<string, string> ModulesOfBook() =>
        ModulesIn(Assets).Where(module => module.Key != "theme.js").ToDictionary();

    /// <summary>The path of each script in a folder, by its name.</summary>
    public static Dictionary<string, string> ModulesIn(string folder) =>
        Directory.GetFiles(folder, "*.js").ToDictionary(path => Path.GetFileName(path));

    /// <summary>A script that gives its page an import map, from each module's name to its text as a data: URL.</summary>
    /// <param name="modules">The path of each module, by its name.</param>
    public static string ImportMap(IEnumerable<KeyValuePair<string, string>> modules)
    {
        var imports = modules
            .OrderBy(module => module.Key, StringComparer.Ordinal)
            .ToDictionary(module => module.Key, module => DataUrl(module.Value));
        return $$"""
            document.currentScript.after(Object.assign(document.createElement("script"), {
              type: "importmap",
              text: JSON.stringify({{JsonSerializer.Serialize(new { imports })}}),
            }));

            """;
    }

    /// <summary>The HTML that runs a module once the body has been read.</summary>
    public static string ModuleTag(string name) => $"<script type=\"module\">import \"{name}\";</script>";

    /// <summary>A script that leaves a value on its own element, where scriptData in dom.js finds it.</summary>
    public static string Data(string json) => $"document.currentScript.data = {json};\n";

    /// <summary>The HTML that loads a script written by <see cref="Data"/>.</summary>
    public static string DataTag(string name, string address) =>
        $"<script defer data-name=\"{name}\" src=\"{address}\"></script>";

    /// <summary>No path is relative to a data: URL, so each import keeps only its file's name.</summary>
    private static string DataUrl(string path)
    {
        string source = FolderOfImport().Replace(File.ReadAllText(path), "");

        // A stack trace then names the file.
        source += $"\n//# sourceURL={Path.GetFileName(path)}\n";
        return $"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(source))}";
    }

    [GeneratedRegex("(?<= from \")\\.[^\"]*/")]
    private static partial Regex FolderOfImport();
}
