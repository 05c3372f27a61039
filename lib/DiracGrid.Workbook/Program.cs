using System.CommandLine;
using DiracGrid.Workbook;

// A Jupyter client starts the program this way. The parser below would end it on an interrupt.
if (args is [FrontEnd.Command, var connectionFile]) return await Report(() => FrontEnd.ServeAsync(connectionFile), default);

// The Windows console is not UTF-8 unless it is asked.
Console.OutputEncoding = new System.Text.UTF8Encoding(false);

var names = new Argument<string[]>("notebooks") { Description = "Lesson numbers, parts of their names, or paths to .ipynb files. By default, every lesson." };
var settings = new Option<string[]>("--set") { Description = "Overrides a value in the parameters cell. May be repeated.", HelpName = "name=value" };
var folder = new Option<string>("--out") { Description = "Where the executed notebooks and the book go. By default, out/ in the checkout.", HelpName = "folder" };
var timeout = new Option<int>("--timeout") { Description = "How long one cell may run.", HelpName = "seconds", DefaultValueFactory = _ => 120 };

var refresh = new Command("refresh", "Runs notebooks and updates the outputs saved in them. Needs Chromium if a chart has changed.") { names, timeout };
var install = new Command("install", "Builds the library and registers the Jupyter kernel \"DiracGrid (C#)\" for VS Code.");
var root = new RootCommand("Builds the library, runs the notebooks in the .NET Interactive kernel, and writes them as an HTML book.") { names, settings, folder, timeout, refresh, install };

root.SetAction(Reported((given, cancellation) => Commands.RunAsync(given.GetValue(names) ?? [], given.GetValue(settings) ?? [], given.GetValue(folder), Timeout(given), cancellation)));
refresh.SetAction(Reported((given, cancellation) => Commands.RefreshAsync(given.GetValue(names) ?? [], Timeout(given), cancellation)));
install.SetAction(Reported((_, cancellation) => Commands.InstallAsync(cancellation)));

// Ctrl-C and SIGTERM cancel the token, and then the kernels have this long to be killed.
return await root.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(15) });

TimeSpan Timeout(ParseResult given) => given.GetValue(timeout) is var seconds and > 0 and <= 86_400
    ? TimeSpan.FromSeconds(seconds)
    : throw new WorkbookException("--timeout must be from 1 to 86400 seconds.");

static Func<ParseResult, CancellationToken, Task<int>> Reported(Func<ParseResult, CancellationToken, Task> command) =>
    (given, cancellation) => Report(() => command(given, cancellation), cancellation);

static async Task<int> Report(Func<Task> command, CancellationToken cancellation)
{
    try
    {
        await command();
        return 0;
    }
    catch (Exception) when (cancellation.IsCancellationRequested)
    {
        await Console.Error.WriteLineAsync("Stopped.");
        return 130;
    }
    catch (Exception failure) when (failure is WorkbookException or IOException or UnauthorizedAccessException or System.Text.Json.JsonException or NetMQ.NetMQException or PuppeteerSharp.PuppeteerException)
    {
        await Console.Error.WriteLineAsync(failure.Message);
        return 1;
    }
}
