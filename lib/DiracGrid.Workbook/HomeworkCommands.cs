namespace DiracGrid.Workbook;

/// <summary>The teacher's commands. All input is checked before anything is run or written.</summary>
internal static class HomeworkCommands
{
    public static async Task HandOutAsync(string folder, bool isLive, CancellationToken cancellation)
    {
        if (!string.IsNullOrWhiteSpace(folder) && CourseFolder.WouldCopy(Course.Root, folder))
            throw new WorkbookException($"{folder} is inside what is handed out. Name a folder beside the course.");

        CourseFolder.RequireEmpty(folder);
        if (isLive)
            await LiveRuntime.BuildAsync(cancellation);

        foreach (string note in Handout.Write(folder))
            Console.WriteLine(note);
        Console.WriteLine($"The students' copy is in {Path.GetFullPath(folder)}.");
        if (isLive)
            await WriteLiveBookAsync(Path.GetFullPath(folder), cancellation);
    }

    public static async Task GradeAsync(
        string submissions,
        string outFolder,
        Limits limits,
        CancellationToken cancellation
    )
    {
        if (!Directory.Exists(submissions))
            throw new WorkbookException(
                $"There is no folder {submissions}. It should hold one folder for each student."
            );
        if (Files.IsWithin(outFolder, submissions))
            throw new WorkbookException($"--out {outFolder} is inside the submissions, which are never changed.");

        var assignments = Assignment.All();
        if (assignments.Count == 0)
            throw new WorkbookException($"No notebook in {Course.Homework} has a check or a written question.");

        var inboxes = Inbox.AllIn(submissions, assignments);
        if (inboxes.Count == 0)
            throw new WorkbookException($"{submissions} holds no student's folder.");

        var feedback = new Feedback(inboxes.Select(inbox => inbox.Student));
        var folder = new OutFolder(outFolder);
        folder.RequireOurs(feedback.FileNames);

        await Commands.BuildAsync(cancellation);
        var reports = await new Grader(limits, cancellation).GradeAsync(inboxes, assignments);
        await folder.WriteAsync(feedback.Files(reports), cancellation);
        Console.WriteLine($"The scores are in {Path.Combine(folder.ToString(), Feedback.Sheet)}");
        Console.WriteLine(
            $"The feedback and the written answers start at {Path.Combine(folder.ToString(), Feedback.Overview)}"
        );
    }

    /// <summary>It is written from the students' copy, so no solution can get into it.</summary>
    private static async Task WriteLiveBookAsync(string copy, CancellationToken cancellation)
    {
        Course.Root = Path.TrimEndingDirectorySeparator(copy);
        await StagedLibrary.CopyAsync(cancellation);

        Notebook[] assignments = Array.ConvertAll(Course.Assignments, path => new Notebook(path));
        var book = new BookWriter(run: [], new BookOptions { IsLive = true, Assignments = assignments });
        var folder = new OutFolder(Path.Combine(Course.Root, "out"));
        await folder.WriteAsync(await book.FilesAsync(verdict: null), cancellation);

        // The library was only needed for the book.
        Files.TryDelete(new DirectoryInfo(Course.Artifacts));
        Console.WriteLine($"Its live book, with the assignments, is at {Path.Combine(folder.ToString(), Page.Index)}");
    }
}
