using System.Text.RegularExpressions;
using System.Xml.Linq;
using static System.Net.WebUtility;

namespace DiracGrid.Workbook;

/// <summary>The page of public calls. The tracked API files say what is public, and the compiler's XML says what it does.</summary>
internal static partial class CallsPage
{
    private static readonly string[] Libraries = ["DiracGrid", "DiracGrid.Applications", "DiracGrid.Notebooks"];

    public static string Body() => "<h1>Public calls</h1>\n<p>In a notebook all three namespaces are open. Most work starts from <a href=\"#Dirac\">Dirac</a>.</p>\n"
        + string.Concat(Libraries.Select(Library));

    private static string Library(string library)
    {
        var documented = XDocument.Load(Path.Combine(StagedLibrary.Folder, library + ".xml"), LoadOptions.PreserveWhitespace).Descendants("member");
        var docs = documented.ToLookup(member => Name(Id(member)[2..].Replace("#ctor", "", StringComparison.Ordinal)));
        var lines = Directory.GetFiles(Path.Combine(Checkout.Root, "lib", library), "PublicAPI.*.txt").SelectMany(File.ReadAllLines);
        var api = lines.Where(line => line.Contains(library + ".", StringComparison.Ordinal)).Select(line => Modifiers().Replace(line, "")).Order(StringComparer.Ordinal).ToList();
        var types = api.FindAll(line => !line.Contains(" -> ", StringComparison.Ordinal));
        string Short(string type) => HtmlEncode(type[(library.Length + 1)..]);
        string Section(string type) => $"<h3 id=\"{Short(type)}\">{Short(type)}</h3>\n<p>{Text(docs[type].FirstOrDefault()?.Element("summary"))}</p>\n"
            + $"<dl class=\"calls\">{string.Concat(api.Where(line => line.StartsWith(type + ".", StringComparison.Ordinal)).Select(line => Member(type, line, docs)))}</dl>\n";
        return $"<h2>{library}</h2>\n<p>{string.Join(" · ", types.Select(type => $"<a href=\"#{Short(type)}\">{Short(type)}</a>"))}</p>\n{string.Concat(types.Select(Section))}";
    }

    /// <summary>Empty for setters, and for what the compiler adds to a record, which has no documentation.</summary>
    private static string Member(string type, string line, ILookup<string, XElement> docs)
    {
        string[] sides = line.Split(" -> ");
        bool isConstructor = Name(sides[0]) == $"{type}.{type.Split('.')[^1]}";
        var candidates = docs[isConstructor ? type + "." : Name(sides[0].Replace(".get", "", StringComparison.Ordinal).Replace(".this[", ".Item[", StringComparison.Ordinal))];
        var doc = candidates.Where(member => Arguments(Id(member)).Length == Arguments(sides[0]).Length).MaxBy(member => Likeness(Id(member), sides[0]));
        if (doc?.Element("summary") is null || sides[0].EndsWith(".set", StringComparison.Ordinal)) return "";

        string call = Noise().Replace(sides[0][(type.Length + 1)..], ""), result = Noise().Replace(sides[^1], "");
        var parameters = doc.Elements("param").Select(parameter => $"<br><code>{parameter.Attribute("name")!.Value}</code>: {Text(parameter)}");
        return $"<dt><code>{HtmlEncode(isConstructor ? "new " + call : $"{result} {call}")}</code></dt><dd>{Text(doc.Element("summary"))}{string.Concat(parameters)}</dd>\n";
    }

    private static string Id(XElement member) => member.Attribute("name")!.Value;

    private static string Name(string signature) => signature.Split('(', '<', '`', '[', ' ')[0];

    /// <summary>The arguments, split at the commas that no inner bracket holds.</summary>
    private static string[] Arguments(string signature)
    {
        int open = signature.IndexOfAny(['(', '[']);
        string list = open < 0 ? "" : signature[(open + 1)..signature.LastIndexOfAny([')', ']'])];
        while (Innermost().IsMatch(list)) list = Innermost().Replace(list, "");
        return list.Split(',', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Overloads of one length are told apart by the types that both spellings name.</summary>
    private static int Likeness(string id, string signature) =>
        Arguments(id).Zip(Arguments(signature)).Count(pair => pair.Second.Contains(pair.First.Split('.')[^1].TrimEnd('3', '2'), StringComparison.OrdinalIgnoreCase));

    private static string Text(XElement? doc) => string.Concat((doc?.Nodes() ?? []).Select(node => node switch
    {
        XText text => HtmlEncode(text.Value),
        XElement { IsEmpty: true } reference => $"<code>{HtmlEncode(Name(reference.FirstAttribute?.Value ?? "").Split('.')[^1])}</code>",
        XElement element => $"<code>{HtmlEncode(element.Value)}</code>",
        _ => "",
    }));

    [GeneratedRegex("^(?:(?:static|override|virtual|abstract|sealed|const|readonly) |~)+")]
    private static partial Regex Modifiers();

    /// <summary>Namespaces, and the marks of properties and of references that are not null.</summary>
    [GeneratedRegex(@"\b(?:System|DiracGrid|MathNet|Deedle|Plotly)(?:\.\w+)*\.(?=\w)|!|\.get$|(?<=default)\([\w.]+\)")]
    private static partial Regex Noise();

    [GeneratedRegex(@"[(<{\[][^(<{\[\]}>)]*[\]}>)]")]
    private static partial Regex Innermost();
}
