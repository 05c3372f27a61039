using static DiracGrid.Workbook.Tests.FolderUses;

namespace DiracGrid.Workbook.Tests;

/// <summary>A folder uses only those above it.</summary>
public class LayerTests
{
    // csharpier-ignore
    private static readonly string[] CoreLayers =
    [
        "Common", "Physics", "Eigen", "Discretization", "Files", "Ode",
        "Survey", "Counting", "States", "Levels", "Continuum", Root,
    ];

    private static readonly string[] WorkbookLayers =
    [
        "Common",
        "Notebooks",
        "Kernel",
        "Live",
        "Book",
        "Homework",
        "Jupyter",
        Root,
    ];

    private static readonly string[] Subjects = ["Nuclei", "Atoms", "Dots", "Deformed"];

    private static readonly FolderUses Core = new("DiracGrid", SourcesOf("DiracGrid"));

    [Fact]
    public void The_core_keeps_its_layers() => AssertNone(Violations(Core, CoreLayers));

    [Fact]
    public void The_workbook_keeps_its_layers()
    {
        var sources = SourcesOf("DiracGrid.Workbook");
        string[] shared =
        [
            "DiracGrid/Files/AtomicFile.cs",
            "DiracGrid/Files/CsvText.cs",
            "DiracGrid.Notebooks/MediaTypes.cs",
            "DiracGrid.Notebooks/Verdict.cs",
        ];
        foreach (string file in shared)
            sources[$"Common/{Path.GetFileName(file)}"] = File.ReadAllText(Path.Combine(Course.Root, "lib", file));
        AssertNone(Violations(new FolderUses("DiracGrid.Workbook", sources), WorkbookLayers));
    }

    [Theory]
    [InlineData("DiracGrid.Cells", "Guards", "Analysis", "Freshness", "Running", "Editor")]
    [InlineData("DiracGrid.Live", "Engine", "Planning", Root)]
    public void The_tooling_keeps_its_layers(string project, params string[] layers)
    {
        var uses = new FolderUses(project, SourcesOf($"tooling/{project}")) { HasAllReferences = false };
        AssertNone(Violations(uses, layers));

        // The folders' own names do bind.
        Assert.NotEmpty(Violations(uses, [.. Enumerable.Reverse(layers)]));
    }

    [Fact]
    public void The_core_knows_of_no_notebook() =>
        Assert.All(SourcesOf("DiracGrid").Values, source => Assert.DoesNotMatch("(?i)notebook|jupyter", source));

    [Fact]
    public void No_folder_of_the_applications_uses_a_subject_but_its_own()
    {
        var applications = new FolderUses("DiracGrid.Applications", SourcesOf("DiracGrid.Applications"), Core);
        Assert.All(Subjects, subject => Assert.Contains(subject, applications.Folders));
        AssertNone(applications.Forbidden((_, used) => !Subjects.Contains(used)));
    }

    [Theory]
    [InlineData("class A { B b; }", "B")]
    [InlineData("class A : B { }", "B")]
    [InlineData("class A { System.Collections.Generic.List<B> list; }", "B")]
    [InlineData("class A { int n = Extras.Size; }", "Size")]
    [InlineData("class A { int n = 1.Twice(); }", "Twice")]
    public void A_use_of_a_later_folder_is_caught(string source, string name)
    {
        var project = Example(source);
        Assert.Contains($"First/A.cs uses {name} of Second", Violations(project, ["First", "Second"]));
        Assert.Empty(Violations(project, ["Second", "First"]));
    }

    [Fact]
    public void A_namesake_or_a_comment_is_no_use()
    {
        var project = Example("""/** <see cref="B"/> */ class A { int B => 1; int C => B; }""");
        Assert.Empty(Violations(project, ["First", "Second"]));
    }

    [Fact]
    public void An_unknown_folder_is_caught() =>
        Assert.Equal(["Second is not a layer"], Violations(Example("class A { }"), ["First"]));

    private static FolderUses Example(string first)
    {
        const string Second = """
            class B { }
            static class Extras { public const int Size = 1; public static int Twice(this int n) => 2 * n; }
            """;
        return new FolderUses("Example", new() { ["First/A.cs"] = first, ["Second/B.cs"] = Second });
    }

    private static List<string> Violations(FolderUses project, string[] layers)
    {
        var unknown = project.Folders.Except(layers).Select(folder => $"{folder} is not a layer");
        var backward = project.Forbidden((user, used) => layers.IndexOf(used) < layers.IndexOf(user));
        return [.. unknown, .. backward];
    }

    private static void AssertNone(List<string> violations) =>
        Assert.True(violations.Count == 0, string.Join('\n', violations));
}
