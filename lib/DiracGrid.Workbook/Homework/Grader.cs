using System.Collections.Concurrent;

namespace DiracGrid.Workbook;

/// <summary>Runs submissions with the teacher's checks.</summary>
internal sealed class Grader(Limits limits, CancellationToken cancellation)
{
    private const int MaxKernels = 4;

    private readonly Dictionary<string, byte[]> _dataFiles = Handout.DataFiles().ToDictionary();

    /// <summary>Everyone gets a grade for each assignment that anyone has handed in.</summary>
    public async Task<List<Report>> GradeAsync(List<Inbox> inboxes, List<Assignment> assignments)
    {
        var work = inboxes.SelectMany(inbox => inbox.Submissions, (inbox, submission) => (inbox, submission)).ToList();
        var grades = new ConcurrentDictionary<Submission, Grade>();
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(MaxKernels, Environment.ProcessorCount),
            CancellationToken = cancellation,
        };
        await Parallel.ForEachAsync(work, options, async (item, _) =>
        {
            var grade = grades[item.submission] = await GradeAsync(item.submission);
            string student = string.Concat(
                $"{item.inbox.Student}/{item.submission.File}".Where(letter => !char.IsControl(letter))
            );
            string score = $"{grade.Score} of {grade.Assignment.MaxPoints}";
            Console.WriteLine($"[{grades.Count}/{work.Count}] {student}: {score}");
        });

        var set = assignments.FindAll(assignment => work.Any(item => item.submission.Assignment == assignment));
        if (set.Count == 0)
            set = assignments;
        return inboxes.ConvertAll(inbox => new Report(
            inbox.Student,
            set.ConvertAll(assignment => Best(inbox, assignment, grades))
        ));
    }

    private static Grade Best(Inbox inbox, Assignment assignment, ConcurrentDictionary<Submission, Grade> grades)
    {
        var copies = inbox.Submissions.FindAll(submission => submission.Assignment == assignment);
        if (copies.Count == 0)
            return new Grade(assignment, null, [], ["No notebook of this assignment was found.", .. inbox.Faults]);

        var best = copies.Select(copy => grades[copy]).MaxBy(grade => grade.Score)!;
        if (copies.Count > 1)
            best.Notes.Add($"There were {copies.Count} copies. The best counts: {best.Submission!.File}.");
        best.Notes.AddRange(inbox.Faults);
        return best;
    }

    /// <summary>The code runs in a folder of its own, with the files that lie beside the assignment.</summary>
    private async Task<Grade> GradeAsync(Submission submission)
    {
        var root = Directory.CreateTempSubdirectory("diracgrid-");
        try
        {
            foreach (var (name, bytes) in _dataFiles)
                Files.Write(Path.Combine(root.FullName, name), bytes);

            string folder = root.CreateSubdirectory(Path.Combine("notebooks", "homework")).FullName;
            using var kernel = new LimitedKernel(maxHeap => new LibraryKernel(folder, maxHeap), limits, cancellation);
            return await new Marking(submission, kernel).RunAsync();
        }
        finally
        {
            Files.TryDelete(root);
        }
    }
}
