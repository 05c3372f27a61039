// Times a live book in Chromium, from a disk. The main command prints the kernel's time for each lesson, as a baseline.
//   dotnet run --project lib/DiracGrid.Workbook -- --live
//   dotnet run --file tests/live-benchmark.cs -- out /usr/bin/chromium
#:package PuppeteerSharp
#:package WebDriverBiDi
#:property PublishAot=false

using PuppeteerSharp;

// Runs in the page: does something, and returns the seconds until a cell has shown a result and until all are done.
const string Time = """
    async action => {
      const start = performance.now();
      const seconds = () => (performance.now() - start) / 1000;
      const hasResult = () => document.querySelector('[data-state=done] > .outputs > *');
      let first = null;
      eval(action);
      while (runs.isBusy) {
        await new Promise(resolve => setTimeout(resolve, 20));
        if (hasResult()) first ??= seconds();
      }
      if (document.querySelector('[data-state=failed]')) throw new Error('A cell has failed.');
      return [first, seconds()];
    }
    """;
const int LastLessonWithChange = 8;

string book = Path.GetFullPath(args[0]);
double Megabytes(params string[] files) =>
    files.Sum(file => new FileInfo(Path.Combine(book, "assets", file)).Length) / 1e6;
Console.WriteLine($"First run: {Megabytes("live/archives/runtime.js", "live/archives/course.js"):F1} MB");
Console.WriteLine($"First edit: {Megabytes("live/archives/editor.js"):F1} MB");
Console.WriteLine($"All that is in assets/, but for the notebooks: {Megabytes([.. SharedFiles()]):F1} MB");

Console.WriteLine("Lesson                         first result   Run all   208Pb   132Sn again");
string[] flags = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
foreach (var (index, lesson) in Directory.GetFiles(book, "??-*.html").Order().Index())
{
    // A new browser has compiled and cached nothing.
    await using var browser = await Puppeteer.LaunchAsync(new() { ExecutablePath = args[1], Args = flags });
    var page = await browser.NewPageAsync();
    await page.SetOfflineModeAsync(true);
    await page.GoToAsync(new Uri(lesson).AbsoluteUri);

    Task<double[]> TimeAsync(string action) => page.EvaluateFunctionAsync<double[]>(Time, action);
    double[] whole = await TimeAsync("bar.runAll.click()");
    Console.Write($"{Path.GetFileNameWithoutExtension(lesson), -30} {whole[0], 12:F1} {whole[1], 9:F1}");
    foreach (string nucleus in index < LastLessonWithChange ? ["208Pb", "132Sn"] : Array.Empty<string>())
    {
        double[] change = await TimeAsync($"controls.all[0].field.value = '{nucleus}'; controls.all[0].typed()");
        Console.Write($" {change[1], 7:F1}");
    }

    Console.WriteLine();
}

IEnumerable<string> SharedFiles() =>
    Directory
        .GetFiles(Path.Combine(book, "assets"), "*", SearchOption.AllDirectories)
        .Where(file => !file.Contains("notebooks"));
