namespace DiracGrid.Workbook.Tests;

/// <summary>Course folders, and the risks of other systems. The packed tool itself is tried by .ci/tool.</summary>
[Trait("Speed", "Slow")]
public sealed class CourseTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_new_course_runs_its_own_lessons_and_writes_its_own_book()
    {
        Assert.Equal(0, (await _scratch.Workbook("new", ".")).Exit);
        string lesson = Path.Combine(_scratch.Folder, "notebooks", "15-your-potential.ipynb");
        File.WriteAllText(lesson, File.ReadAllText(lesson).Replace("# Your own potential", "# My potential"));

        var (exit, text) = await _scratch.Workbook("15", "--set", "hbarOmega=12.5");
        Assert.True(exit == 0, text);
        string front = File.ReadAllText(Path.Combine(_scratch.Out, "index.html"));
        Assert.Contains("15. My potential", front);
        Assert.Contains("diracgrid install", front);
        Assert.Contains("hbarOmega = 12.5;", File.ReadAllText(Path.Combine(_scratch.Out, Path.GetFileName(lesson))));
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "*.cs", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData(".", "is not empty")]
    [InlineData("mine.txt", "is a file")]
    [InlineData("mine.txt/inner", "is a file")]
    [InlineData("--force", "is no option")]
    [InlineData("", "name is empty")]
    public async Task A_new_course_replaces_nothing(string folder, string message)
    {
        File.WriteAllText(Path.Combine(_scratch.Folder, "mine.txt"), "mine");
        var (exit, text) = await _scratch.Workbook("new", folder);
        Assert.Equal(1, exit);
        Assert.Contains(message, text);
        Assert.Single(Directory.GetFileSystemEntries(_scratch.Folder));
    }

    [Fact]
    public async Task The_kernelspec_names_the_dotnet_on_the_path_if_that_leads_to_this_runtime()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The test writes shell scripts.");
            return;
        }

        // As Homebrew's does, the second leads to a folder that may have the version in its name.
        string[] scripts = ["echo Microsoft.NETCore.App 8.0.0 [old]", $"exec '{Dotnet.Host}' \"$@\""];
        string[] folders = [Path.Combine(_scratch.Folder, "old"), Path.Combine(_scratch.Folder, "bin")];
        foreach (var (folder, script) in folders.Zip(scripts))
        {
            Files.Write(Path.Combine(folder, "dotnet"), $"#!/bin/sh\n{script}\n");
            File.SetUnixFileMode(Path.Combine(folder, "dotnet"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        _scratch.Variables["PATH"] = string.Join(':', [.. folders, Environment.GetEnvironmentVariable("PATH")]);
        _scratch.Variables["JUPYTER_DATA_DIR"] = _scratch.Folder;
        Assert.Equal(0, (await _scratch.Workbook("install")).Exit);
        string spec = File.ReadAllText(Path.Combine(_scratch.Folder, "kernels", KernelIdentity.Name, "kernel.json"));
        Assert.Contains(Path.Combine(folders[1], "dotnet"), spec);
    }

    [Fact]
    public void A_clone_is_built_again_when_a_source_is_saved_added_or_removed_and_not_otherwise()
    {
        string source = Path.Combine(_scratch.Folder, "lib", "Core", "Grid.cs");
        List<string> stamps = [];
        void Note() => stamps.Add(CloneBuild.StampOfSources(_scratch.Folder));
        Files.Write(source, "");
        Note();
        Files.Write(Path.Combine(_scratch.Folder, "lib", "Core", "obj", "Made.cs"), "");
        Files.Write(Path.Combine(_scratch.Folder, "notebooks", "mine.ipynb"), "");
        Assert.Equal(stamps[0], CloneBuild.StampOfSources(_scratch.Folder));

        File.SetLastWriteTimeUtc(source, DateTime.UtcNow.AddDays(-1));
        Note();
        Files.Write(Path.Combine(_scratch.Folder, "Directory.Build.props"), "");
        Note();
        File.Delete(source);
        Note();
        Assert.Distinct(stamps);
    }

    [Fact]
    public void A_folder_that_is_held_for_a_moment_is_moved_after_all()
    {
        int tries = 0;
        void Move()
        {
            if (++tries < 3)
                throw new UnauthorizedAccessException();
        }

        Stage.Patiently(Move);
        Assert.Equal(3, tries);
    }
}
