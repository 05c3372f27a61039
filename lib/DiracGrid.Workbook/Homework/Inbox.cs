namespace DiracGrid.Workbook;

/// <summary>A notebook that was handed in for an assignment.</summary>
/// <param name="Assignment">The teacher's version.</param>
/// <param name="File">Its path within the student's folder.</param>
/// <param name="Cells">Its cells.</param>
internal sealed record Submission(Assignment Assignment, string File, List<Cell> Cells);

/// <summary>What one student has handed in. Nothing here writes to it.</summary>
/// <param name="Student">The name of the folder.</param>
/// <param name="Submissions">The notebooks that are copies of an assignment.</param>
/// <param name="Faults">Why each other file is none.</param>
internal sealed record Inbox(string Student, List<Submission> Submissions, List<string> Faults)
{
    private const long MaxFileBytes = 50_000_000;

    private static readonly string[] NoWork = ["__MACOSX", "out", "artifacts"];

    private static readonly EnumerationOptions WithoutLinks = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.ReparsePoint,
    };

    /// <summary>Each folder is a student. So is a notebook that lies in no folder.</summary>
    public static List<Inbox> AllIn(string folder, List<Assignment> assignments)
    {
        var inboxes = new List<Inbox>();
        foreach (string entry in Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileName(entry);
            if (IsClutter(name))
                continue;

            if (Directory.Exists(entry))
                inboxes.Add(Read(name, entry, Directory.GetFiles(entry, "*", WithoutLinks), assignments));
            else if (IsNamedAsNotebook(entry))
                inboxes.Add(Read(name, folder, [entry], assignments));
        }

        return inboxes;
    }

    private static Inbox Read(string student, string folder, string[] paths, List<Assignment> assignments)
    {
        var inbox = new Inbox(student, [], []);
        var others = new List<string>();
        foreach (string path in paths.Order(StringComparer.Ordinal))
        {
            string file = Path.GetRelativePath(folder, path).Replace('\\', '/');
            if (file.Split('/').Any(IsClutter))
                continue;

            if (Open(path, out string fault) is not { } notebook)
            {
                var list = IsNamedAsNotebook(path) ? inbox.Faults : others;
                list.Add($"{file} {fault}.");
            }
            else if (AssignmentOf(notebook, assignments) is { } assignment)
            {
                inbox.Submissions.Add(new Submission(assignment, file, notebook.Cells));
            }
            else
            {
                others.Add($"{file} is not a copy of any assignment.");
            }
        }

        // Beside an assignment, lessons and data need no comment.
        if (inbox.Submissions.Count == 0)
            inbox.Faults.AddRange(others);
        return inbox;
    }

    private static bool IsClutter(string name) => name.StartsWith('.') || NoWork.Contains(name);

    private static bool IsNamedAsNotebook(string path) => path.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase);

    /// <summary>Any file may be a notebook, since a mail program or a student may have renamed it.</summary>
    private static Notebook? Open(string path, out string fault)
    {
        try
        {
            long size = new FileInfo(path).Length;
            fault = size == 0 ? "is empty" : "is too large to be a notebook";
            return size is > 0 and <= MaxFileBytes ? new Notebook(path) : null;
        }
        catch (WorkbookException)
        {
            fault = "is not a notebook, or is damaged";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            fault = "could not be read";
        }

        return null;
    }

    /// <summary>By the handout's stamp, or else by the cells that it has kept, or else by the file's name.</summary>
    private static Assignment? AssignmentOf(Notebook notebook, List<Assignment> assignments)
    {
        string? stamp = notebook.Metadata?[Assignment.NameKey]?.ToString();
        if (assignments.Find(assignment => assignment.Name == stamp) is { } stamped)
            return stamped;

        string code = string.Join('\n', notebook.Cells.Where(cell => cell.IsCode).Select(cell => cell.Source));
        var declared = CodeNames.DeclaredIn(code);
        int Likeness(Assignment assignment)
        {
            var answers = assignment.Cells.Where(cell => cell.IsAnswer && cell.IsCode);
            var asked = answers.SelectMany(cell => CodeNames.DeclaredIn(assignment.HandedOut(cell)));
            var checks = assignment.Checks.Select(assignment.HandedOut).Where(check => check.Trim().Length > 0);
            return asked.Count(declared.Contains)
                + checks.Count(check => code.Contains(check.Trim(), StringComparison.Ordinal));
        }

        // A lesson may well have a function of the same name as an assignment's.
        bool isLesson = notebook.Metadata?["diracgrid"] is not null;
        var likeliest = assignments.MaxBy(Likeness);
        if (!isLesson && likeliest is not null && Likeness(likeliest) > 0)
            return likeliest;
        return assignments.Find(assignment => assignment.Name == notebook.Name);
    }
}
