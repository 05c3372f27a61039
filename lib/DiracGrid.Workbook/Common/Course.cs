namespace DiracGrid.Workbook;

/// <summary>
/// The course that is worked on: the course folder in which the program was started, or else the program's own clone.
/// </summary>
internal static class Course
{
    /// <summary>The file that makes a folder a course.</summary>
    public const string Mark = "diracgrid.json";

    private const int LessonsOfFirstRelease = 15;

    private static string? _root = Product.Above(Environment.CurrentDirectory, Mark)
        ?? (Product.IsClone ? Product.Root : null);

    public static bool Exists => _root is not null;

    public static string Root
    {
        get =>
            _root
            ?? throw new WorkbookException(
                $"This folder is in no course, as none above it has a {Mark}. "
                    + "Go to one, or make one with: diracgrid new FOLDER"
            );
        set => _root = value;
    }

    public static bool IsClone => Product.IsClone && Root == Product.Root;

    /// <summary>What a reader types to start this program for this course.</summary>
    public static string Command => IsClone ? "dotnet run --project lib/DiracGrid.Workbook --" : "diracgrid";

    public static string Notebooks => Path.Combine(Root, "notebooks");

    public static string Homework => Path.Combine(Notebooks, "homework");

    public static string Artifacts => Path.Combine(Root, "artifacts");

    public static string[] Lessons => [.. Directory.GetFiles(Notebooks, "*.ipynb").Order(StringComparer.Ordinal)];

    public static string[] Assignments =>
        Directory.Exists(Homework) ? [.. Directory.GetFiles(Homework, "*.ipynb").Order(StringComparer.Ordinal)] : [];

    /// <summary>
    /// Each name is a path to a notebook, a lesson's number, or a part of its file name. No names means every lesson.
    /// </summary>
    public static string[] Select(string[] names)
    {
        if (names.Length == 0)
            return Lessons;
        return [.. names.Select(Find).Distinct()];
    }

    /// <summary>A lesson's number starts its file name. Other notebooks have none.</summary>
    public static int? NumberOf(string path)
    {
        string firstWord = Path.GetFileNameWithoutExtension(path).Split('-')[0];
        return int.TryParse(firstWord, out int number) ? number : null;
    }

    private static string Find(string name)
    {
        bool isPath = name.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase) && File.Exists(name);
        if (isPath)
            return Path.GetFullPath(name);

        if (name.StartsWith("--", StringComparison.Ordinal))
            throw new WorkbookException($"There is no option {name}. For the options, type --help.");

        string[] matches = Array.FindAll(Lessons, path => IsNamedBy(path, name));
        if (matches.Length == 0)
            throw NotOneNotebook(name, "no", Lessons);
        if (matches.Length == 1)
            return matches[0];

        // A word that has named one lesson keeps its meaning when later lessons share it.
        string[] earlier = Array.FindAll(matches, path => NumberOf(path) <= LessonsOfFirstRelease);
        if (earlier.Length == 1)
            return earlier[0];

        throw NotOneNotebook(name, "more than one", matches);
    }

    private static bool IsNamedBy(string path, string name)
    {
        string file = Path.GetFileName(path);
        if (int.TryParse(name, out int number))
            return file.StartsWith($"{number:00}-", StringComparison.Ordinal);
        return file.Contains(name, StringComparison.OrdinalIgnoreCase);
    }

    private static WorkbookException NotOneNotebook(string name, string howMany, string[] choices)
    {
        string list = string.Join(", ", choices.Select(Path.GetFileNameWithoutExtension));
        return new WorkbookException(
            $"\"{name}\" names {howMany} notebook. Choose from: {list}. For the commands, type --help."
        );
    }
}
