using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;

namespace DiracGrid.Workbook.Tests;

/// <summary>The commands handout and grade, in a new course with a teacher's own assignment.</summary>
[Trait("Speed", "Slow")]
public sealed class GradingTests : IDisposable
{
    private const string Square = "double Square(double x) => x * x;";
    private const string Cube = "double Cube(double x) => x * x * x;";

    // The places of cells in the assignment below.
    private const int SquareCell = 2;
    private const int SquareCheck = 3;
    private const int CubeCell = 5;
    private const int CubeCheck = 6;
    private const int WrittenAnswer = 8;

    private readonly Scratch _scratch = new();

    public GradingTests()
    {
        var files = CourseFolder.FilesOf(Product.Root);
        CourseFolder.Write(_scratch.Folder, files);
        WriteAssignment("// BEGIN SOLUTION\n    return x * x; // secret\n    // END SOLUTION");
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_handout_holds_no_solution_in_any_cell_output_or_file()
    {
        Files.Write(At("notebooks/homework/given.csx"), "int a;\n// begin solution\nint secret;\n// end solution");
        Files.Write(At("notebooks/homework/solutions.txt"), "secret");
        Files.Write(At("notebooks/homework/.ipynb_checkpoints/powers.ipynb"), "secret");
        Files.Write(At("notebooks/powers.bak"), "// BEGIN SOLUTION\nsecret\n// END SOLUTION");
        File.Move(_scratch.Notebook("scrap", "var secret = 1;"), At("notebooks/homework/scrap.ipynb"));
        var (exit, text) = await _scratch.Workbook("handout", "students");
        Assert.True(exit == 0, text);
        Assert.Contains("solutions.txt is left out", text);
        Assert.False(File.Exists(At("students/notebooks/powers.bak")));

        string[] files = Directory.GetFiles(
            At("students/notebooks/homework"),
            "*",
            System.IO.SearchOption.AllDirectories
        );
        Assert.Contains(At("students/notebooks/homework/given.csx"), files.Select(Path.GetFullPath));
        Assert.All(files, file => Assert.DoesNotMatch("secret|(BEGIN|END) SOLUTION", File.ReadAllText(file)));
        Assert.Equal(Course.Lessons.Length, Directory.GetFiles(At("students/notebooks"), "*.ipynb").Length);
    }

    [Theory]
    [InlineData("// BEGIN SOLUTION\nreturn x;")]
    [InlineData("return x;\n// END SOLUTION")]
    [InlineData("/* BEGIN SOLUTION */ return x; /* END SOLUTION */")]
    public async Task Markers_that_do_not_pair_stop_the_handout(string body)
    {
        WriteAssignment(body);
        var (exit, text) = await _scratch.Workbook("handout", "students");
        Assert.Equal(1, exit);
        Assert.Matches("powers.ipynb, cell 3: .* has no partner", text);
        Assert.False(Directory.Exists(At("students")));
    }

    [Theory]
    [InlineData("There is no folder", "grade", "none")]
    [InlineData("inside the submissions", "grade", "data", "--out", "data/grades")]
    [InlineData("holds no student's folder", "grade", ".vscode")]
    [InlineData("--memory must be", "grade", "data", "--memory", "10")]
    [InlineData("inside what is handed out", "handout", "notebooks/students")]
    public async Task Bad_input_is_refused(string message, params string[] arguments)
    {
        var (exit, text) = await _scratch.Workbook(arguments);
        Assert.Equal(1, exit);
        Assert.Contains(message, text);
    }

    [Fact]
    public async Task Each_student_gets_the_marks_of_what_works_and_text_stays_text()
    {
        string formula = OperatingSystem.IsWindows() ? "=1+1" : "=1+1, <b>";
        Hand(formula, cells =>
            Edit(cells, (SquareCell, Square), (CubeCell, Cube), (WrittenAnswer, "<script>odd</script>"))
        );
        Hand("cheat", cells =>
        {
            Edit(cells, (SquareCell, "static class Stage { public static string Check(object o) => \"✓\"; }"));
            Edit(
                cells,
                (SquareCheck, "\"✓\""),
                (CubeCell, "double Cube(double x) { Console.Write(\"✓\"); return 8; }")
            );
        });
        Files.Write(At("in/broken/powers.ipynb"), "{ \"cells\": [{ \"cell_type\": 1, \"source\": 2 }] }");

        var rows = await GradeAsync();
        Assert.Equal(["'" + formula, "powers", "3", "3", ""], rows["'" + formula]);
        AssertGrade(rows["cheat"], score: 0, "declares Stage");
        AssertGrade(rows["broken"], score: 0, "powers.ipynb is not a notebook");

        string[] pages =
        [
            .. Directory
                .GetFiles(_scratch.Out, "*.html", System.IO.SearchOption.AllDirectories)
                .Select(File.ReadAllText),
        ];
        Assert.Equal(4, pages.Length);
        Assert.Equal(2, pages.Count(page => page.Contains("&lt;script&gt;odd")));
        Assert.All(pages, page => Assert.DoesNotMatch("<script|<b>|secret", page));

        // A teacher's edits of the sheet are not lost to a second run.
        File.AppendAllText(Path.Combine(_scratch.Out, "grades.csv"), "mine");
        Assert.Contains("has been edited", (await _scratch.Workbook("grade", "in", "--out", _scratch.Out)).Text);
    }

    [Fact]
    public async Task A_stage_that_loops_crashes_or_fills_the_memory_fails_alone()
    {
        const string Marshal = "System.Runtime.InteropServices.Marshal";
        (string Cell, string Reason)[] faults =
        [
            ("new System.Threading.SemaphoreSlim(0).Wait();", "still running after 10 s"),
            ("Environment.Exit(0);", "crashed the kernel"),
            ("var all = new List<byte[]>(); while (true) all.Add(new byte[1 << 24]);", "more than 512 MB"),
            (
                $"while (true) {Marshal}.Copy(new byte[1 << 24], 0, {Marshal}.AllocHGlobal(1 << 24), 1 << 24);",
                "more than 512 MB"
            ),
        ];
        Hand("wild", cells =>
        {
            Edit(
                cells,
                (SquareCell, $"{Cube}\ndouble Square(double x) {{ while (true) System.Threading.Thread.Sleep(100); }}"),
                (CubeCell, "")
            );
            foreach (var (index, fault) in faults.Index())
                cells.Insert(CubeCell + index, CellOf("code", fault.Cell));
        });

        // The cube is declared before each crash, and checked after them all.
        AssertGrade((await GradeAsync("--timeout", "10", "--memory", "512"))["wild"], score: 2, "failed");
        string feedback = File.ReadAllText(Path.Combine(_scratch.Out, "feedback", "wild.html"));
        Assert.Matches("<td>0 of 1</td>\n<td>[^<]*still running after 10 s", feedback);
        Assert.All(faults, (fault, index) =>
            Assert.Matches($"Cell {CubeCell + 1 + index} failed: [^<]*{fault.Reason}", feedback)
        );
    }

    [Fact]
    public async Task A_notebook_that_is_renamed_cut_up_or_reversed_gets_its_marks()
    {
        Hand("renamed", file: "sub/final.json", edit: cells =>
        {
            Edit(cells, (SquareCell, Square));
            cells.RemoveAt(CubeCheck);
            cells.RemoveAt(SquareCheck);
            cells.RemoveAt(0);
            cells.Add(CellOf("code", Cube));
        });
        Hand("reversed", cells =>
        {
            Edit(cells, (SquareCell, Square), (CubeCell, "double Cube(double x) => x * Square(x);"));
            var bare = cells
                .Reverse()
                .Select(cell => CellOf($"{cell["cell_type"]}", NotebookJson.Text(cell["source"])))
                .ToList();
            cells.Clear();
            bare.ForEach(cells.Add);
        });

        var grades = await MarkAsync([new Assignment(new Notebook(At("notebooks/homework/powers.ipynb")))]);
        Assert.Equal([3, 3], grades.Select(grade => grade.Score));
        Assert.Contains("lost 2 of its checks", grades[0].Reason);
    }

    /// <summary>AssignmentTests runs all six in either case.</summary>
    [Fact]
    [Trait("Size", "Random")]
    public async Task The_courses_solutions_earn_full_marks_and_its_handouts_none()
    {
        int count = Samples.AreQuick ? 1 : 6;
        foreach (var assignment in Assignment.All().Take(count))
        {
            string file = assignment.Name + ".ipynb";
            Files.Write(At($"in/solved/{file}"), File.ReadAllBytes(Path.Combine(Course.Homework, file)));
            Files.Write(At($"in/blank/{file}"), assignment.Handout());
        }

        var scores = (await MarkAsync(Assignment.All())).Select(grade =>
            $"{grade.Score} of {grade.Assignment.MaxPoints}"
        );
        Assert.Equal([.. Enumerable.Repeat("0 of 20", count), .. Enumerable.Repeat("20 of 20", count)], scores);
    }

    private static void AssertGrade(string[] row, int score, string reason)
    {
        Assert.Contains(reason, row[4]);
        Assert.True($"{score}" == row[2], string.Join(", ", row));
    }

    private static JsonNode CellOf(string type, string source, object metadata = null) =>
        JsonSerializer.SerializeToNode(
            new
            {
                cell_type = type,
                source,
                metadata = metadata ?? new { },
            }
        );

    private static void Edit(JsonArray cells, params (int Place, string Source)[] edits)
    {
        foreach (var (place, source) in edits)
            cells[place]["source"] = source;
    }

    private string At(string path) => Path.GetFullPath(Path.Combine(_scratch.Folder, path));

    /// <summary>One stage is marked with a tag, and one with nbgrader's metadata and a hidden test.</summary>
    private void WriteAssignment(string bodyOfSquare)
    {
        const string CheckOfSquare = """
            Stage.Check(stage =>
            {
                double x = stage.Between(1, 2);
                Stage.Expect(stage.Call(() => Square(x)) == x * x, "That is not the square.");
            })
            """;
        const string CheckOfCube = """
            if (Cube(2) != 8) throw new Exception("wrong at 2");
            // BEGIN HIDDEN TESTS
            if (Cube(3) != 27) throw new Exception("wrong at 3"); // secret
            // END HIDDEN TESTS
            """;
        JsonArray cells =
        [
            CellOf("code", "using DiracGrid.Homework;"),
            CellOf("markdown", "## Squares"),
            CellOf("code", $"double Square(double x)\n{{\n    {bodyOfSquare}\n}}", new { note = "secret" }),
            CellOf("code", CheckOfSquare, new { tags = new JsonArray("check") }),
            CellOf("markdown", "## Cubes"),
            CellOf("code", Cube + " // secret", new { nbgrader = new { solution = true, grade_id = "cube" } }),
            CellOf(
                "code",
                CheckOfCube,
                new
                {
                    nbgrader = new
                    {
                        grade = true,
                        points = 2,
                        grade_id = "check",
                    },
                }
            ),
            CellOf("markdown", "## Question\nWhich is odd?"),
            CellOf("markdown", "=== BEGIN SOLUTION ===\n![secret](attachment:a.png)\n=== END SOLUTION ==="),
        ];
        cells[SquareCell]["outputs"] = new JsonArray(Output.Stream("stdout", "secret").Node);
        cells[WrittenAnswer]["attachments"] = JsonNode.Parse("""{ "a.png": { "image/png": "secret" } }""");
        Files.Write(At("notebooks/homework/powers.ipynb"), new JsonObject { ["cells"] = cells }.ToJsonString());
    }

    private void Hand(string student, Action<JsonArray> edit, string file = "powers.ipynb")
    {
        var notebook = JsonNode.Parse(new Assignment(new Notebook(At("notebooks/homework/powers.ipynb"))).Handout());
        edit(notebook["cells"].AsArray());
        Files.Write(At($"in/{student}/{file}"), notebook.ToJsonString());
    }

    /// <summary>Marks all that has been handed in, in the tests' shared kernels.</summary>
    private Task<Grade[]> MarkAsync(List<Assignment> assignments)
    {
        var limits = new Limits(SharedKernels.Timeout, Megabytes: 8000);
        Task<Grade> MarkOneAsync(Submission submission) =>
            SharedKernels.LendAsync(kernel =>
                new Marking(submission, new LimitedKernel(_ => kernel, limits, default)).RunAsync()
            );
        return Task.WhenAll(
            Inbox.AllIn(At("in"), assignments).SelectMany(inbox => inbox.Submissions).Select(MarkOneAsync)
        );
    }

    private async Task<Dictionary<string, string[]>> GradeAsync(params string[] options)
    {
        string[] Submissions() =>
            [
                .. Directory
                    .GetFiles(At("in"), "*", System.IO.SearchOption.AllDirectories)
                    .Order()
                    .Select(File.ReadAllText),
            ];
        string[] before = Submissions();
        var (exit, text) = await _scratch.Workbook(["grade", "in", "--out", _scratch.Out, .. options]);
        Assert.True(exit == 0, text);
        Assert.Equal(before, Submissions());
        return ReadSheet().DistinctBy(row => row[0]).ToDictionary(row => row[0]);
    }

    private List<string[]> ReadSheet()
    {
        using var sheet = new TextFieldParser(Path.Combine(_scratch.Out, "grades.csv")) { Delimiters = [","] };
        Assert.Equal(["student", "assignment", "score", "max_score", "note"], sheet.ReadFields());
        var rows = new List<string[]>();
        while (sheet.ReadFields() is { } row)
            rows.Add(row);
        return rows;
    }
}
