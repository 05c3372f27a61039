using System.CommandLine;

namespace DiracGrid.Workbook;

/// <summary>The commands and options as they are typed. <see cref="Commands"/> does the work.</summary>
internal static class CommandLine
{
    private const int DefaultTimeoutSeconds = 120;
    private const int MaxTimeoutSeconds = 86_400;

    /// <summary>Ctrl-C and SIGTERM cancel the token, and then the kernels have this long to be killed.</summary>
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(15);

    private static readonly Argument<string[]> Names = new("notebooks")
    {
        Description = "Lesson numbers, parts of their names, or paths to .ipynb files. By default, every lesson.",
    };

    private static readonly Argument<string> NewFolder = new("folder")
    {
        Description = "A folder that is empty, or does not exist yet.",
    };

    private static readonly Option<string[]> Settings = new("--set")
    {
        Description = "Overrides a value in the parameters cell. May be repeated.",
        HelpName = "name=value",
    };

    private static readonly Option<string> Folder = new("--out")
    {
        Description = "Where the executed notebooks and the book go. By default, out/ in the course.",
        HelpName = "folder",
    };

    private static readonly Option<bool> WithPdf = new("--pdf")
    {
        Description = $"Also prints the whole book as {Pdf.File}. Needs Chrome, Edge or Chromium.",
    };

    private static readonly Option<bool> Live = new("--live")
    {
        Description = "Writes a book whose pages can run their cells in a browser, with nothing installed.",
    };

    private static readonly Option<int> Timeout = TimeoutOption(DefaultTimeoutSeconds);

    public static Task<int> InvokeAsync(string[] arguments)
    {
        var refresh = new Command(
            "refresh",
            "Runs notebooks, by default every lesson, and updates the outputs saved in them. Needs Chromium if a chart has changed."
        )
        {
            Names,
            Timeout,
        };
        SetAction(refresh, RefreshAsync);

        var install = new Command("install", "Registers the Jupyter kernel \"DiracGrid (C#)\" for VS Code.");
        SetAction(install, (_, cancellation) => Commands.InstallAsync(cancellation));

        var create = new Command("new", "Makes a course folder, with the lessons, their data and the assignments.")
        {
            NewFolder,
        };
        SetAction(create, (given, cancellation) =>
            Task.Run(() => Commands.New(given.GetValue(NewFolder)!), cancellation)
        );

        const string Purpose = "Runs the notebooks in the .NET Interactive kernel, and writes them as an HTML book.";
        var root = new RootCommand(Purpose)
        {
            Names,
            Settings,
            Folder,
            WithPdf,
            Live,
            Timeout,
            create,
            refresh,
            install,
            HandOutCommand(),
            GradeCommand(),
        };
        SetAction(root, RunAsync);

        var configuration = new InvocationConfiguration { ProcessTerminationTimeout = TimeToStop };
        return root.Parse(arguments).InvokeAsync(configuration);
    }

    private static Command HandOutCommand()
    {
        var command = new Command(
            "handout",
            "Writes the students' copy of this course, with no solution in its homework."
        )
        {
            NewFolder,
            Live,
        };
        SetAction(command, (given, cancellation) =>
            HomeworkCommands.HandOutAsync(given.GetValue(NewFolder)!, given.GetValue(Live), cancellation)
        );
        return command;
    }

    private static Command GradeCommand()
    {
        const int DefaultSeconds = 15;
        const int DefaultMegabytes = 1024;
        const int MinMegabytes = 512;
        const string Purpose =
            "Runs each submission with your checks, and writes grades.csv and pages of feedback. "
            + "The students' code runs with your rights: it can read, change and send whatever you can.";

        var submissions = new Argument<string>("submissions")
        {
            Description = "A folder with one folder for each student.",
        };
        var folder = new Option<string>("--out")
        {
            Description = "Where the grades go.",
            HelpName = "folder",
            DefaultValueFactory = _ => "grades",
        };
        var timeout = TimeoutOption(DefaultSeconds);
        var memory = new Option<int>("--memory")
        {
            Description = "How much memory one submission may take.",
            HelpName = "MB",
            DefaultValueFactory = _ => DefaultMegabytes,
        };

        Task GradeAsync(ParseResult given, CancellationToken cancellation)
        {
            var limits = new Limits(TimeoutOf(given, timeout), given.GetValue(memory));
            if (limits.Megabytes < MinMegabytes)
                throw new WorkbookException(
                    $"--memory must be at least {MinMegabytes} MB, as the kernel needs some itself."
                );
            return HomeworkCommands.GradeAsync(
                given.GetValue(submissions)!,
                given.GetValue(folder)!,
                limits,
                cancellation
            );
        }

        var command = new Command("grade", Purpose) { submissions, folder, timeout, memory };
        SetAction(command, GradeAsync);
        return command;
    }

    private static Option<int> TimeoutOption(int seconds) =>
        new("--timeout")
        {
            Description = "How long one cell may run.",
            HelpName = "seconds",
            DefaultValueFactory = _ => seconds,
        };

    private static void SetAction(Command command, Func<ParseResult, CancellationToken, Task> action) =>
        command.SetAction((given, cancellation) => ExitCode.OfAsync(() => action(given, cancellation), cancellation));

    private static Task RunAsync(ParseResult given, CancellationToken cancellation)
    {
        var options = new RunOptions(
            given.GetValue(Names) ?? [],
            given.GetValue(Settings) ?? [],
            TimeoutOf(given, Timeout)
        )
        {
            OutFolder = given.GetValue(Folder),
            Book = new BookOptions { WithPdf = given.GetValue(WithPdf), IsLive = given.GetValue(Live) },
        };
        return Commands.RunAsync(options, cancellation);
    }

    private static Task RefreshAsync(ParseResult given, CancellationToken cancellation) =>
        Commands.RefreshAsync(given.GetValue(Names) ?? [], TimeoutOf(given, Timeout), cancellation);

    private static TimeSpan TimeoutOf(ParseResult given, Option<int> option)
    {
        int seconds = given.GetValue(option);
        if (seconds is < 1 or > MaxTimeoutSeconds)
            throw new WorkbookException($"--timeout must be from 1 to {MaxTimeoutSeconds} seconds.");

        return TimeSpan.FromSeconds(seconds);
    }
}
