namespace DiracGrid.Workbook;

/// <summary>Where things are in the repository that this program was built in.</summary>
internal static class Checkout
{
    private const int LessonsOfFirstRelease = 15;

    public static string Root => field ??= FindRoot();

    public static string Notebooks => Path.Combine(Root, "notebooks");

    public static string Artifacts => Path.Combine(Root, "artifacts");

    public static string[] Lessons => [.. Directory.GetFiles(Notebooks, "*.ipynb").Order(StringComparer.Ordinal)];

    /// <summary>Each name is a path to a notebook, a lesson's number, or a part of its file name. No names means every lesson.</summary>
    public static string[] Select(string[] names) => names.Length == 0 ? Lessons : [.. names.Select(Find).Distinct()];

    /// <summary>A lesson's number starts its file name. Other notebooks have none.</summary>
    public static int? NumberOf(string path) => int.TryParse(Path.GetFileNameWithoutExtension(path).Split('-')[0], out int number) ? number : null;

    private static string Find(string name)
    {
        if (name.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase) && File.Exists(name)) return Path.GetFullPath(name);
        string[] matches = Array.FindAll(Lessons, path => int.TryParse(name, out int number)
            ? Path.GetFileName(path).StartsWith($"{number:00}-", StringComparison.Ordinal)
            : Path.GetFileName(path).Contains(name, StringComparison.OrdinalIgnoreCase));

        // A word that has named one lesson keeps its meaning when later lessons share it.
        if (Array.FindAll(matches, path => NumberOf(path) <= LessonsOfFirstRelease) is [var earlier]) return earlier;
        return matches is [var only] ? only : throw new WorkbookException(
            $"\"{name}\" names {(matches.Length == 0 ? "no" : "more than one")} notebook. Choose from: {string.Join(", ", (matches.Length == 0 ? Lessons : matches).Select(Path.GetFileNameWithoutExtension))}.");
    }

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "DiracGrid.slnx"))) return folder.FullName;
        }

        throw new WorkbookException("The workbook must be run from its checkout: dotnet run --project lib/DiracGrid.Workbook");
    }
}
