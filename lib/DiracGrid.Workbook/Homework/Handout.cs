using System.Text;

namespace DiracGrid.Workbook;

/// <summary>The students' copy of the course: every file, with the solutions taken out of the homework.</summary>
internal static class Handout
{
    private const string Homework = "notebooks/homework/";

    /// <summary>It explains the markers of a solution.</summary>
    private const string Guide = "notebooks/README.md";

    /// <returns>A line for each file that the teacher should know about.</returns>
    public static List<string> Write(string folder)
    {
        CourseFolder.RequireEmpty(folder);
        var notes = new List<string>();
        CourseFolder.Write(folder, StudentsFiles(CourseFolder.FilesOf(Course.Root), notes));
        return notes;
    }

    private static Dictionary<string, byte[]> StudentsFiles(Dictionary<string, byte[]> files, List<string> notes)
    {
        foreach (var (name, bytes) in files.OrderBy(file => file.Key, StringComparer.Ordinal).ToList())
        {
            bool isHomework = name.StartsWith(Homework, StringComparison.Ordinal);
            string text = Encoding.UTF8.GetString(bytes);
            if (name.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase))
            {
                var assignment = new Assignment(new Notebook(Path.Combine(Course.Root, name)));
                bool hasSecrets = assignment.Cells.Any(cell => cell.IsAnswer || Solutions.HasMarkers(cell.Source));
                if (hasSecrets)
                    files[name] = Encoding.UTF8.GetBytes(assignment.Handout());
                else if (isHomework)
                    LeaveOut(name, "it marks no solution, so it may be one");
            }
            else if (isHomework && IsSource(name) && Solutions.HasMarkers(text))
            {
                string stub = name.EndsWith(".md", StringComparison.Ordinal) ? Solutions.TextStub : Solutions.CodeStub;
                files[name] = Encoding.UTF8.GetBytes(Solutions.Remove(text, stub, name));
            }
            else if ((isHomework && Solutions.IsNamedAsOne(name)) || (Solutions.HasMarkers(text) && name != Guide))
            {
                LeaveOut(name, "it looks like a solution");
            }
        }

        return files;

        void LeaveOut(string name, string reason)
        {
            files.Remove(name);
            notes.Add($"{name} is left out: {reason}.");
        }
    }

    /// <summary>What an assignment's code may read: the course's data, and the files beside it but for notebooks.</summary>
    public static IEnumerable<KeyValuePair<string, byte[]>> DataFiles()
    {
        static bool IsData(string name) =>
            (name.StartsWith("data/", StringComparison.Ordinal) || name.StartsWith(Homework, StringComparison.Ordinal))
            && !name.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase);
        return StudentsFiles(
            CourseFolder.FilesOf(Course.Root).Where(file => IsData(file.Key)).ToDictionary(),
            notes: []
        );
    }

    private static bool IsSource(string name) => Path.GetExtension(name) is ".cs" or ".csx" or ".md";
}
